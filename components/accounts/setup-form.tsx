"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/checkbox";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { AccountFields, readAccountFields } from "./account-fields";
import { signIn } from "./auth-client";
import { workspaceHref } from "./workspace-href";

export function SetupForm(): ReactNode {
  const token = useSearchParams().get("token") ?? "";
  const client = useTRPCClient();
  const preview = useQuery(useTRPC().setup.preview.queryOptions({ token }, { staleTime: Infinity }));
  const sample = useMutation({
    mutationFn: () => client.sample.ensure.mutate(),
    onSuccess: ({ path }) => location.assign(path),
    ...showsOwnError,
  });
  const setup = useMutation({
    async mutationFn(text: (name: string) => string) {
      const account = readAccountFields(text);
      const { slug } = await client.setup.complete.mutate({ token, account, workspaceName: text("workspace") });
      // An account that existed may have a second factor, which the sign-in page asks for.
      const [signedIn] = await Promise.allSettled([signIn(account)]);
      if (signedIn.status === "fulfilled" && text("sample")) sample.mutate();
      else location.assign(workspaceHref(slug));
    },
    ...showsOwnError,
  });

  if (preview.error) return <ProblemPage title="This link cannot be used" message={preview.error.message} />;
  if (!preview.data) return null;
  if (sample.error) {
    const message = `${sample.error.message} Your account and workspace are ready, and the workspace menu can try again.`;
    return <ProblemPage title="The sample company was not added" message={message} />;
  }
  const { hasSample } = preview.data;
  return (
    <LonePage title="Set up Carrel" description="Create the operator's account and your first workspace.">
      <Form onSubmit={(text) => setup.mutate(text)}>
        <AccountFields />
        <Field label="Workspace name">
          <Input name="workspace" autoComplete="organization" placeholder="Your company or team" required />
        </Field>
        <Checkbox
          name="sample"
          defaultChecked
          label={hasSample ? "Start in the sample company" : "Add a sample company"}
          hint={`${hasSample ? "The sample is ready: a" : "A"} separate workspace with fictional people and data, and a five-minute tour.`}
          className="rounded-lg bg-subtle p-3"
        />
        <FormError error={setup.error} />
        <Button type="submit" variant="primary" size="lg" pending={setup.isPending || setup.isSuccess}>
          {sample.isIdle ? "Create account" : "Preparing the sample company"}
        </Button>
      </Form>
    </LonePage>
  );
}
