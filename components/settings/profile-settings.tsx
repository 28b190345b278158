"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Field } from "../ui/field";
import { Form } from "../ui/form";
import { Input } from "../ui/input";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { toast } from "../ui/toast";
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
        </>
      )}
    </Loaded>
  );
}
