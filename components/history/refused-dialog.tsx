import { type ReactNode, useState } from "react";
import * as Y from "yjs";
import { BODY_FIELD } from "@/lib/editor/schema";
import { readTree } from "@/lib/editor/tree";
import { ComparedText } from "./compared-text";
import { useRoom } from "../room-state/room-context";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { setRefused } from "../unsent/refused-rooms";
import { bytesOf, listUnsent, removeUnsent } from "../unsent/unsent-store";

/** Shows what the edits that the server refused would change, to copy from or to discard. */
export function RefusedDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { room, session } = useRoom();
  const { me } = useWorkspace();
  const [{ entries, before, after }] = useState(() => {
    const mine = listUnsent().filter(({ personId, roomId }) => personId === me.id && roomId === room.id);
    const copy = new Y.Doc();
    Y.applyUpdate(copy, Y.encodeStateAsUpdate(session.provider.document));
    const saved = readTree(copy.getXmlFragment(BODY_FIELD));
    mine.forEach((entry) => Y.applyUpdate(copy, bytesOf(entry)));
    return { entries: mine, before: saved, after: readTree(copy.getXmlFragment(BODY_FIELD)) };
  });
  const discard = (): void => {
    removeUnsent(entries);
    setRefused(room.id, false);
    onClose();
  };
  return (
    <Dialog open size="xl" title="Your unsaved edits" description="Copy what you want to keep." onOpenChange={onClose}>
      <ComparedText before={before} after={after} />
      <DialogActions closeLabel="Keep for now">
        <Button variant="danger" onClick={discard}>
          Discard these edits
        </Button>
      </DialogActions>
    </Dialog>
  );
}
