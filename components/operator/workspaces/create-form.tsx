import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input, Select } from "../../ui/input";
import { toast } from "../../ui/toast";
import { InviteLink } from "./invite-link";
import { useRefresh } from "./use-refresh";

export function CreateForm({ onDone }: { onDone: () => void }): ReactNode {
  const refresh = useRefresh();
  const create = useMutation(
    useTRPC().tenants.create.mutationOptions({
      async onSuccess({ slug, inviteUrl }) {
        await refresh();
        if (inviteUrl) return;
        toast(`Created ${slug}, with you as its admin.`);
        onDone();
      },
      ...showsOwnError,
    }),
  );
  if (create.data?.inviteUrl) return <InviteLink url={create.data.inviteUrl} />;
  return (
    <Form
      onSubmit={(text) =>
        create.mutate({ name: text("name"), slug: text("slug").trim() || undefined, join: text("admin") === "me" })
      }
    >
      <Field label="Workspace name">
        <Input name="name" required />
      </Field>
      <Field label="Slug" hint="The part of its address after /w/. Left empty, it is made from the name.">
        <Input name="slug" autoCapitalize="none" spellCheck={false} />
      </Field>
      <Field label="First admin">
        <Select name="admin">
          <option value="invite">Someone else, by an invite link</option>
          <option value="me">Me</option>
        </Select>
      </Field>
      <FormError error={create.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending}>
          Create workspace
        </Button>
      </DialogActions>
    </Form>
  );
}
