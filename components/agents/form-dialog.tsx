import { type ReactNode, useState } from "react";
import { Dialog, type DialogProps } from "../ui/dialog";

/** A dialog that its form closes. */
export function FormDialog({
  children,
  ...props
}: Pick<DialogProps, "title" | "trigger"> & { children: (close: () => void) => ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog open={open} onOpenChange={setOpen} {...props}>
      {children(() => setOpen(false))}
    </Dialog>
  );
}
