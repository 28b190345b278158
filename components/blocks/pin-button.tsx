import { useMutation } from "@tanstack/react-query";
import { findChildren } from "@tiptap/core";
import { Pin } from "lucide-react";
import { type ReactNode, useContext } from "react";
import { toast } from "sonner";
import { useTRPC } from "../api/trpc";
import { useRoomBlocks } from "./room-blocks";
import { RoomContext } from "../room-state/room-context";
import { Button } from "../ui/button";

/** Pins the query behind an answer's table: below the answer, or at the document's end for one that stands elsewhere. */
export function PinButton({ blockId }: { blockId: string }): ReactNode {
  // An answer can also be shown away from its room.
  const editor = useContext(RoomContext)?.editor;
  const { canEdit } = useRoomBlocks();
  const place = ({ id }: { id: string }): void => {
    if (!editor || editor.isDestroyed) return;
    const { doc, tr } = editor.state;
    const [answer] = findChildren(doc, ({ type, attrs }) => type.name === "sealedBlock" && attrs.id === blockId);
    const emptyEnd = doc.lastChild?.isTextblock && doc.lastChild.content.size === 0 ? doc.lastChild.nodeSize : 0;
    const at = answer ? answer.pos + 1 : doc.content.size - emptyEnd;
    editor.view.dispatch(tr.insert(at, editor.schema.node("liveBlock", { id })));
    const dom = editor.view.nodeDOM(at);
    if (dom instanceof Element) dom.scrollIntoView({ block: "center" });
    if (!answer) toast.success("Pinned at the end of the document.");
  };
  const pin = useMutation(useTRPC().liveBlocks.pinAnswer.mutationOptions({ onSuccess: place }));
  if (!canEdit || !editor) return null;
  return (
    <Button
      size="sm"
      icon={Pin}
      className="self-start print:hidden"
      pending={pin.isPending}
      onClick={() => pin.mutate({ blockId })}
    >
      Pin as live block
    </Button>
  );
}
