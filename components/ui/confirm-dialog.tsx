"use client";

import { type ReactNode, useState } from "react";
import { Button } from "./button";
import { Dialog, DialogActions, type DialogProps } from "./dialog";

interface Props extends Omit<DialogProps, "size"> {
  /** A verb, such as "Revoke key". Name the object in the title. */
  confirmLabel: string;
  /** In place of "Cancel", where cancelling is what is being confirmed. */
  closeLabel?: string;
  tone?: "danger" | "primary";
  /** The dialog closes once this resolves. After a failure it stays open, and the mutation reports the error. */
  onConfirm: () => unknown;
}

export function ConfirmDialog({
  confirmLabel,
  closeLabel,
  tone = "danger",
  onConfirm,
  open,
  onOpenChange,
  children,
  ...props
}: Props): ReactNode {
  const [opened, setOpened] = useState(false);
  const [pending, setPending] = useState(false);
  const setOpen = (next: boolean): void => {
    setOpened(next);
    onOpenChange?.(next);
  };
  const confirm = async (): Promise<void> => {
    setPending(true);
    const [outcome] = await Promise.allSettled([onConfirm()]);
    setPending(false);
    if (outcome.status === "fulfilled") setOpen(false);
  };
  return (
    <Dialog open={open ?? opened} onOpenChange={setOpen} {...props}>
      {children}
      <DialogActions closeLabel={closeLabel}>
        <Button variant={tone} pending={pending} onClick={() => void confirm()}>
          {confirmLabel}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
