import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { workspaceHref } from "./workspace-href";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";

function NewWorkspaceForm(): ReactNode {
  const router = useRouter();
  const create = useMutation(
    useTRPC().workspaces.create.mutationOptions({
      onSuccess: ({ slug }) => router.push(workspaceHref(slug)),
      ...showsOwnError,
    }),
  );
  return (
    <Form onSubmit={(text) => create.mutate({ name: text("name") })}>
      <Field label="Workspace name">
        <Input name="name" required />
      </Field>
      <FormError error={create.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending || create.isSuccess}>
          Create workspace
        </Button>
      </DialogActions>
    </Form>
  );
}

export function NewWorkspaceDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog
      title="New workspace"
      description="It has its own members, rooms and datasets. You will be its admin."
      open
      onOpenChange={onClose}
    >
      <NewWorkspaceForm />
    </Dialog>
  );
}
