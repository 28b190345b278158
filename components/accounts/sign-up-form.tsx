"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { AccountFields, type NewAccount, readAccountFields } from "./account-fields";
import { signIn } from "./auth-client";
import { SsoButton } from "./sso-button";

function ByEmail(): ReactNode {
  const request = useMutation(useTRPC().signUp.request.mutationOptions(showsOwnError));
  return (
    <Form onSubmit={(text) => request.mutate({ email: text("email") })}>
      <Field label="Email" hint="You will choose a password once you have opened the link.">
        <Input name="email" type="email" autoComplete="username" required autoFocus />
      </Field>
      <FormError error={request.error} />
      <div role="status" className="empty:hidden">
        {request.isSuccess && <Callout tone="success">An email is on its way to {request.variables.email}.</Callout>}
      </div>
      <Button type="submit" variant="primary" size="lg" pending={request.isPending}>
        Email me a link
      </Button>
    </Form>
  );
}

function Directly(): ReactNode {
  const client = useTRPCClient();
  const register = useMutation({
    async mutationFn(account: NewAccount) {
      await client.signUp.direct.mutate(account);
      // The account exists by now, so after a failure the start page's way to the sign-in page is the right one.
      await Promise.allSettled([signIn(account)]);
      location.assign("/");
    },
    ...showsOwnError,
  });
  return (
    <Form onSubmit={(text) => register.mutate(readAccountFields(text))}>
      <AccountFields />
      <FormError error={register.error} />
      <Button type="submit" variant="primary" size="lg" pending={register.isPending || register.isSuccess}>
        Create account
      </Button>
    </Form>
  );
}

export function SignUpForm(): ReactNode {
  const { data, error } = useQuery(useTRPC().signOn.options.queryOptions());
  if (error) return <ProblemPage title="This page did not load" message={error.message} />;
  if (!data) return null;
  const { open, password } = data.signUp;
  if (!open) return <ProblemPage title="Sign-up is by invite" message="Ask an admin for an invite link." />;
  return (
    <LonePage title="Sign up for Carrel">
      <SsoButton sso={data.sso} or={password !== null} />
      {password === "emailed" && <ByEmail />}
      {password === "direct" && <Directly />}
      <p className="text-center text-muted">
        Have an account?{" "}
        <Link href="/sign-in" className="link">
          Sign in
        </Link>
      </p>
    </LonePage>
  );
}
