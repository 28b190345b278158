"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { type ReactNode, useSyncExternalStore } from "react";
import { CODE_NEEDED } from "@/lib/sign-in-host";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { LonePage } from "../ui/lone-page";
import { signIn } from "./auth-client";
import { CodeStep } from "./code-step";
import { returnPath } from "./return-path";
import { SsoButton, SsoFailure } from "./sso-button";

const never = () => () => undefined;

export function SignInForm(): ReactNode {
  // The form arrives before its script, and until then nothing could send it.
  const ready = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  const attempt = useMutation({
    mutationFn: signIn,
    onSuccess: () => location.assign(returnPath(location.search)),
    ...showsOwnError,
  });
  const { sso = null, passwords = true, signUp } = useQuery(useTRPC().signOn.options.queryOptions()).data ?? {};
  if (attempt.isError && attempt.error.message === CODE_NEEDED)
    return <CodeStep credentials={attempt.variables} onBack={attempt.reset} />;
  return (
    <LonePage
      title="Sign in to Carrel"
      description={
        <>
          New here?{" "}
          {signUp?.open ? (
            <Link href="/sign-up" className="link">
              Sign up
            </Link>
          ) : (
            "Ask an admin for an invite link."
          )}
        </>
      }
    >
      <SsoFailure />
      <SsoButton sso={sso} or={passwords} />
      {passwords && (
        <Form onSubmit={(text) => attempt.mutate({ email: text("email"), password: text("password") })}>
          <Field label="Email">
            <Input name="email" type="email" autoComplete="username" required autoFocus />
          </Field>
          <Field label="Password">
            <Input name="password" type="password" autoComplete="current-password" required />
          </Field>
          <FormError error={attempt.error} />
          <Button
            type="submit"
            variant="primary"
            size="lg"
            disabled={!ready}
            pending={attempt.isPending || attempt.isSuccess}
          >
            Sign in
          </Button>
          <Link href="/forgot-password" prefetch={false} className="link self-center">
            Forgot your password?
          </Link>
        </Form>
      )}
    </LonePage>
  );
}
