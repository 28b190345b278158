import { createRoot } from "react-dom/client";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { sendUnsent } from "./send-unsent";
import { listUnsent } from "./unsent-store";

/** Sends what it can, and asks before the rest is lost. Any page may sign out, so the dialog has a root of its own. */
export async function confirmSignOut(): Promise<boolean> {
  await sendUnsent(listUnsent());
  const rooms = new Set(listUnsent().map(({ roomId }) => roomId)).size;
  if (rooms === 0) return true;
  const root = createRoot(document.createElement("div"));
  const confirmed = await new Promise<boolean>((resolve) =>
    root.render(
      <ConfirmDialog
        open
        title="Sign out and lose unsaved edits?"
        description={`This browser holds edits to ${rooms === 1 ? "one room" : `${rooms} rooms`} that could not be saved. Signing out deletes them.`}
        confirmLabel="Delete and sign out"
        onConfirm={() => resolve(true)}
        onOpenChange={() => resolve(false)}
      />,
    ),
  );
  root.unmount();
  return confirmed;
}
