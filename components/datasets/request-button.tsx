import { type ComponentProps, type ReactNode, useState } from "react";
import { RequestDialog } from "../requests/request-dialog";
import { Button } from "../ui/button";

export function RequestButton({
  datasetId,
  fields,
  ...props
}: ComponentProps<typeof Button> & { datasetId: string; fields: { id: string }[] }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button size="sm" onClick={() => setOpen(true)} {...props} />
      <RequestDialog datasetId={datasetId} fieldIds={fields.map(({ id }) => id)} open={open} onOpenChange={setOpen} />
    </>
  );
}
