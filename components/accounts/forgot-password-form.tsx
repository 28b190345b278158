"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { Loaded } from "../ui/loaded";
import { LonePage } from "../ui/lone-page";
import { OwnerKeyNote } from "./owner-key-note";

function AskForLink(): ReactNode {
  const ask = useMutation(useTRPC().passwordReset.ask.mutationOptions(showsOwnError));
  return (
    <Form onSubmit={(text) => ask.mutate({ email: text("email") })}>
      <Field label="Email">
        <Input name="email" type="email" autoComplete="username" required autoFocus />
      </Field>
      <FormError error={ask.error} />
      <Button type="submit" variant="primary" size="lg" pending={ask.isPending}>
        Email me a link
      </Button>
      <div role="status" className="empty:hidden">
        {ask.isSuccess && (
          <Callout tone="success" title="Check your email">
            If {ask.variables.email} has an account, a link is on its way. It works once, within an hour.
          </Callout>
        )}
      </div>
    </Form>
  );
}

function AskTheOperator(): ReactNode {
  return (
    <>
      <p>This server sends no email. Ask its operator for a link, which this command prints on the server’s machine:</p>
      <code className="rounded-lg bg-subtle p-3 font-mono text-[13px]">carrel user reset-password EMAIL</code>
      <p>A workspace’s admin cannot do this.</p>
    </>
  );
}

export function ForgotPasswordForm(): ReactNode {
  const ways = useQuery(useTRPC().passwordReset.ways.queryOptions());
  return (
    <LonePage title="Reset your password">
      <Loaded query={ways}>
        {({ passwordsAllowed, byMail }) =>
          passwordsAllowed ? (
            <>
              {byMail ? <AskForLink /> : <AskTheOperator />}
              <OwnerKeyNote />
            </>
          ) : (
            <p>Passwords are switched off on this server. Use single sign-on.</p>
          )
        }
      </Loaded>
      <Link href="/sign-in" className="link self-center">
        Back to sign-in
      </Link>
    </LonePage>
  );
}
