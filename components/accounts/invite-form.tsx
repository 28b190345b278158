"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useParams, usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Form, FormError } from "../ui/form";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { AccountFields, type NewAccount, readAccountFields } from "./account-fields";
import { signIn, signOut } from "./auth-client";
import { signInHref } from "./return-path";
import { SsoButton } from "./sso-button";
import { workspaceHref } from "./workspace-href";

function Register({ token }: { token: string }): ReactNode {
  const client = useTRPCClient();
  const register = useMutation({
    async mutationFn(account: NewAccount) {
      const { slug } = await client.invites.register.mutate({ token, account });
      // The account exists by now, so after a failure the workspace's own way to the sign-in page is the right one.
      await Promise.allSettled([signIn(account)]);
      location.assign(workspaceHref(slug));
    },
    ...showsOwnError,
  });
  return (
    <Form onSubmit={(text) => register.mutate(readAccountFields(text))}>
      <AccountFields />
      <FormError error={register.error} />
      <Button type="submit" variant="primary" size="lg" pending={register.isPending || register.isSuccess}>
        Create account and join
      </Button>
      <p className="text-center text-muted">
        Have an account?{" "}
        <Link href={signInHref(usePathname())} className="link">
          Sign in
        </Link>
      </p>
    </Form>
  );
}

function Join({ token, email }: { token: string; email: string }): ReactNode {
  const accept = useMutation(
    useTRPC().invites.accept.mutationOptions({
      onSuccess: ({ slug }) => location.assign(workspaceHref(slug)),
      ...showsOwnError,
    }),
  );
  const leave = useMutation({ mutationFn: () => signOut(location.pathname) });
  return (
    <>
      <p className="text-center text-muted wrap-anywhere">
        You are signed in as <span className="font-medium text-ink">{email}</span>.
      </p>
      <FormError error={accept.error} />
      <Button
        variant="primary"
        size="lg"
        pending={accept.isPending || accept.isSuccess}
        onClick={() => accept.mutate({ token })}
      >
        Join workspace
      </Button>
      <Button variant="ghost" onClick={() => leave.mutate()}>
        Use another account
      </Button>
    </>
  );
}

export function InviteForm(): ReactNode {
  const { token } = useParams<{ token: string }>();
  const trpc = useTRPC();
  const invite = useQuery(trpc.invites.preview.queryOptions({ token }, { staleTime: Infinity }));
  const me = useQuery(trpc.account.me.queryOptions());
  const options = useQuery(trpc.signOn.options.queryOptions());
  if (invite.error) return <ProblemPage title="This invite cannot be used" message={invite.error.message} />;
  if (!invite.data || me.isPending || options.isPending) return null;
  const { sso = null, passwords = true } = options.data ?? {};
  const { workspaceName, invitedBy, role } = invite.data;
  return (
    <LonePage
      title={`Join ${workspaceName}`}
      description={`${invitedBy} invited you to this workspace as ${role === "admin" ? "an admin" : "a member"}.`}
    >
      {me.data ? (
        <Join token={token} email={me.data.email} />
      ) : (
        <>
          <SsoButton sso={sso} next={`/invite/${token}`} or={passwords} />
          {passwords && <Register token={token} />}
        </>
      )}
    </LonePage>
  );
}
