"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { CopyField } from "../ui/copy-field";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";

function isLocal({ hostname }: URL): boolean {
  return ["localhost", "127.0.0.1", "[::1]"].includes(hostname);
}

function InviteLink({ url }: { url: URL }): ReactNode {
  // Without CARREL_URL the server knows only its local address, and the one that this browser uses may be better.
  const link = isLocal(url) ? new URL(url.pathname, location.origin) : url;
  return (
    <>
      <CopyField
        label="Invite link"
        value={link.href}
        hint="Shown only now. It works once, within seven days, for whoever holds it."
      />
      {isLocal(link) && (
        <Callout>
          This address works only on this computer. To reach others, the operator sets HOST and CARREL_URL.
        </Callout>
      )}
      <DialogActions closeLabel="Done" />
    </>
  );
}

export function NewInvite({ canMail }: { canMail: boolean }): ReactNode {
  const create = useMutation(useTRPC().invites.create.mutationOptions({ gcTime: 0, ...showsOwnError }));
  if (create.data) {
    return (
      <>
        {create.data.emailed && <Callout tone="accent">The link is on its way to {create.variables.email}.</Callout>}
        <InviteLink url={new URL(create.data.url)} />
      </>
    );
  }
  return (
    <Form
      onSubmit={(text) =>
        create.mutate({
          note: text("note"),
          email: text("email") || undefined,
          role: text("role") === "admin" ? "admin" : "member",
        })
      }
    >
      {canMail && (
        <Field label="Email" hint="Optional. Carrel sends the link there.">
          <Input name="email" type="email" autoComplete="off" />
        </Field>
      )}
      <Field label="Who is it for?" hint="Optional. A reminder that only admins see.">
        <Input name="note" autoComplete="off" />
      </Field>
      <Field label="Role">
        <Select name="role">
          <option value="member">Member</option>
          <option value="admin">Admin: also manages members, keys and agents</option>
        </Select>
      </Field>
      <FormError error={create.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending}>
          Create link
        </Button>
      </DialogActions>
    </Form>
  );
}
