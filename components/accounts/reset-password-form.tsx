"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { type ReactNode, useSyncExternalStore } from "react";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import { Form, FormError } from "../ui/form";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { NewPasswordField } from "./account-fields";
import { OwnerKeyNote } from "./owner-key-note";

function Done({ endsKeys, hasSecondFactor }: Outputs["passwordReset"]["complete"]): ReactNode {
  return (
    <LonePage title="Your password is set" description="Every browser has been signed out.">
      {endsKeys && <Callout>The account’s API keys, agent keys and links to single sign-on have ended.</Callout>}
      {hasSecondFactor && <Callout>Signing in still needs the code from your second factor.</Callout>}
      <ButtonLink href="/sign-in" variant="primary" size="lg">
        Sign in
      </ButtonLink>
    </LonePage>
  );
}

function ChoosePassword({ token }: { token: string }): ReactNode {
  const trpc = useTRPC();
  const preview = useQuery(trpc.passwordReset.preview.queryOptions({ token }, { staleTime: Infinity }));
  const reset = useMutation(trpc.passwordReset.complete.mutationOptions(showsOwnError));
  if (reset.data) return <Done {...reset.data} />;
  if (preview.error) {
    return (
      <ProblemPage title="This link cannot be used" message={preview.error.message}>
        <Link href="/forgot-password" className="link self-center">
          Get a new link
        </Link>
      </ProblemPage>
    );
  }
  if (!preview.data) return null;
  const { email, endsKeys } = preview.data;
  return (
    <LonePage title="Choose a new password" description={`This signs ${email} out of every browser.`}>
      <Form onSubmit={(text) => reset.mutate({ token, password: text("password") })}>
        {/* Tells a password manager whose password this is. */}
        <input hidden readOnly autoComplete="username" value={email} />
        <NewPasswordField label="New password" />
        {endsKeys && (
          <Callout tone="warning">
            This address was never verified, so someone else may have registered it. The account’s API keys, agent keys
            and links to single sign-on will end too.
          </Callout>
        )}
        <FormError error={reset.error} />
        <Button type="submit" variant="primary" size="lg" pending={reset.isPending}>
          Set password
        </Button>
      </Form>
      <OwnerKeyNote />
    </LonePage>
  );
}

function onHashChange(changed: () => void): () => void {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

export function ResetPasswordForm(): ReactNode {
  const token = useSyncExternalStore(
    onHashChange,
    () => location.hash.slice(1),
    () => null,
  );
  return token === null ? null : <ChoosePassword key={token} token={token} />;
}
