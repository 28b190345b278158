"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { NewPasswordField } from "../accounts/account-fields";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { MailSettings } from "./mail-settings";

function NameForm({ name, email }: { name: string; email: string }): ReactNode {
  const rename = useMutation(
    useTRPC().account.rename.mutationOptions({ onSuccess: () => toast.success("Name saved"), ...showsOwnError }),
  );
  return (
    <Form className="card p-5" onSubmit={(text) => rename.mutate({ name: text("name") })}>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Name" error={rename.error?.message}>
          <Input name="name" autoComplete="name" defaultValue={name} required />
        </Field>
        <Field label="Email">
          <Input value={email} disabled />
        </Field>
      </div>
      <Button type="submit" className="self-start" pending={rename.isPending}>
        Save name
      </Button>
    </Form>
  );
}

function PasswordForm({ email }: { email: string }): ReactNode {
  const change = useMutation(
    useTRPC().account.changePassword.mutationOptions({
      onSuccess: () => toast.success("Password changed"),
      ...showsOwnError,
    }),
  );
  return (
    <Form
      className="card p-5"
      onSubmit={(text, form) =>
        change.mutate({ current: text("current"), next: text("password") }, { onSuccess: () => form.reset() })
      }
    >
      {/* Tells a password manager whose password this is. */}
      <input hidden readOnly autoComplete="username" value={email} />
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Current password">
          <Input name="current" type="password" autoComplete="current-password" required />
        </Field>
        <NewPasswordField label="New password" />
      </div>
      <FormError error={change.error} />
      <Button type="submit" className="self-start" pending={change.isPending}>
        Change password
      </Button>
    </Form>
  );
}

export function ProfileSettings(): ReactNode {
  const { me, sample } = useWorkspace();
  const account = useQuery(useTRPC().account.me.queryOptions());
  return (
    <Loaded query={account}>
      {({ name, email }) => (
        <>
          {sample && <Callout className="mb-6">You are playing {me.name}. This page changes your own account.</Callout>}
          <Section title="Your account" description="The same in every workspace that you belong to.">
            <NameForm name={name} email={email} />
          </Section>
          <MailSettings />
          <Section
            title="Password"
            description="Changing it signs you out of your other browsers. Your API keys keep working."
          >
            <PasswordForm email={email} />
          </Section>
        </>
      )}
    </Loaded>
  );
}
