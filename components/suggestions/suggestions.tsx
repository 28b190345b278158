import { useSubscription } from "@trpc/tanstack-react-query";
import dynamic from "next/dynamic";
import { type ReactNode, useEffect, useState } from "react";
import type { SuggestionView } from "@/lib/suggestions/suggestion";
import { useTRPC } from "../api/trpc";
import { useResubscribe } from "../api/use-resubscribe";
import { useRoom } from "../room-state/room-context";
import { linkEditor } from "./editor-link";
import { type PickedText, pickText } from "./picked-text";

const AskDialog = dynamic(async () => (await import("./ask-dialog")).AskDialog, { ssr: false });
const Review = dynamic(async () => (await import("./review")).Review, { ssr: false });

/** A room's open suggestions in its text, and the dialog that asks for one. */
export function Suggestions(): ReactNode {
  const { room, editor } = useRoom();
  const [views, setViews] = useState<SuggestionView[]>([]);
  const [picked, setPicked] = useState<PickedText>();
  const watch = useTRPC().suggestions.watch.subscriptionOptions({ roomId: room.id }, { onData: setViews });
  useResubscribe(useSubscription(watch));
  useEffect(() => (editor ? linkEditor(editor, () => setPicked(pickText(editor))) : undefined), [editor]);
  if (!editor) return null;
  return (
    <>
      {views.length > 0 && <Review editor={editor} views={views} />}
      {picked && <AskDialog picked={picked} onClose={() => setPicked(undefined)} />}
    </>
  );
}
