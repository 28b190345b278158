import type { Editor, EditorEvents } from "@tiptap/core";
import { useSearchParams } from "next/navigation";
import { useEffect } from "react";
import { toast } from "sonner";
import { itemKey } from "@/lib/comments/anchor";
import { errorCode } from "../api/error-code";
import { useTRPCClient } from "../api/trpc";
import { elementAt } from "./editor-anchors";
import { useRoom } from "../room-state/room-context";
import type { RoomSession } from "../room-state/room-session";
import { useWorkspace } from "../workspace/workspace-context";
import { insertedMentions } from "./inserted-mentions";

/** Unlike `whenSaved`, it waits out a lost connection. */
function onceSaved(session: RoomSession): Promise<void> {
  return session.whenSaved().catch(
    () =>
      new Promise<void>((resolve) => {
        const stop = session.subscribe(() => {
          if (!session.state().saved || session.state().problem) return;
          stop();
          resolve();
        });
      }),
  );
}

function explainFailure(error: Error): void {
  // A mention that was erased before it could be reported needs no word.
  if (errorCode(error) !== "not_found") toast.error(error.message);
}

function placeAt(editor: Editor, position: number): string | undefined {
  const id = elementAt(editor.state, position);
  return id && itemKey(id);
}

/** Shows that mention of the person. Editing around it can give it a new id, and then their first one must do. */
function revealMention(editor: Editor, personId: string, place: string): void {
  const positions: number[] = [];
  editor.state.doc.descendants(({ type, attrs }, position) => {
    if (type.name === "personMention" && attrs.id === personId) positions.push(position);
  });
  const position = positions.find((each) => placeAt(editor, each) === place) ?? positions[0];
  const element = position === undefined ? null : editor.view.nodeDOM(position);
  if (!(element instanceof Element)) return void toast.info("That mention is no longer in the document.");
  element.scrollIntoView({ block: "center" });
  element.animate(
    { boxShadow: ["0 0 0 3px var(--color-accent)", "0 0 0 3px transparent"] },
    { duration: 3000, easing: "ease-in" },
  );
}

/** Reports the mentions that this person inserts, and follows a link to one of them: `?mention=PLACE`. */
export function useDocumentMentions(editor: Editor): void {
  const client = useTRPCClient();
  const { room, session } = useRoom();
  const { me } = useWorkspace();
  const linked = useSearchParams().get("mention");

  useEffect(() => {
    if (linked === null || editor.isDestroyed) return;
    // A copy of the document that was kept in this browser may be older than the mention.
    const reveal = (): void => {
      if (!session.provider.isSynced) return;
      session.provider.off("synced", reveal);
      revealMention(editor, me.id, linked);
    };
    session.provider.on("synced", reveal);
    reveal();
    return () => void session.provider.off("synced", reveal);
  }, [editor, session, me.id, linked]);

  useEffect(() => {
    const report = async (personId: string, place: string | undefined): Promise<void> => {
      await onceSaved(session);
      const { warnings } = await client.notifications.mentioned.mutate({ roomId: room.id, personId, place });
      warnings.forEach((warning) => toast.warning(warning, { duration: 10_000 }));
    };
    const onTransaction = ({ transaction }: EditorEvents["transaction"]): void => {
      for (const { personId, position } of insertedMentions(transaction)) {
        if (personId !== me.id) report(personId, placeAt(editor, position)).catch(explainFailure);
      }
    };
    editor.on("transaction", onTransaction);
    return () => void editor.off("transaction", onTransaction);
  }, [editor, session, client, room.id, me.id]);
}
