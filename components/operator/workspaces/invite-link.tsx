import type { ReactNode } from "react";
import { CopyField } from "../../ui/copy-field";
import { DialogActions } from "../../ui/dialog";

export function InviteLink({ url }: { url: string }): ReactNode {
  return (
    <>
      <CopyField
        label="Invite link for its first admin"
        hint="It is shown only now, and works once, within 7 days."
        value={url}
      />
      <DialogActions closeLabel="Done" />
    </>
  );
}
