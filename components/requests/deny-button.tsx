import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Textarea } from "../ui/input";
import type { AccessRequest } from "./access-request";

export function DenyButton({ request: { id, asker, dataset } }: { request: AccessRequest }): ReactNode {
  const deny = useMutation(useTRPC().requests.deny.mutationOptions(showsOwnError));
  return (
    <Dialog trigger={<Button>Deny</Button>} title={`Deny ${asker.name}’s request for ${dataset.name}?`}>
      <Form onSubmit={(text) => deny.mutate({ requestId: id, note: text("note").trim() || undefined })}>
        <Field label="Note" hint={`Optional. ${asker.name} reads it.`}>
          <Textarea name="note" rows={2} maxLength={1000} />
        </Field>
        <FormError error={deny.error} />
        <DialogActions>
          <Button type="submit" variant="danger" pending={deny.isPending || deny.isSuccess}>
            Deny request
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}
