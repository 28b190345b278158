import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Textarea } from "../ui/input";
import type { Approval } from "./approval";

export function ApprovalDecision({ approval: { id: approvalId, agent, tool } }: { approval: Approval }): ReactNode {
  const trpc = useTRPC();
  const approve = useMutation(trpc.approvals.approve.mutationOptions());
  const decline = useMutation(trpc.approvals.decline.mutationOptions(showsOwnError));
  return (
    <div className="flex justify-end gap-2">
      <Dialog trigger={<Button>Decline</Button>} title={`Decline @${agent}’s call to ${tool}?`}>
        <Form onSubmit={(text) => decline.mutate({ approvalId, note: text("note").trim() || undefined })}>
          <Field label="Note" hint="Optional. The agent’s model reads it, and so does everyone who can see the run.">
            <Textarea name="note" rows={2} maxLength={1000} />
          </Field>
          <FormError error={decline.error} />
          <DialogActions>
            <Button type="submit" variant="danger" pending={decline.isPending || decline.isSuccess}>
              Decline call
            </Button>
          </DialogActions>
        </Form>
      </Dialog>
      <Button
        variant="primary"
        pending={approve.isPending || approve.isSuccess}
        onClick={() => approve.mutate({ approvalId })}
      >
        Approve
      </Button>
    </div>
  );
}
