import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { NewPasswordField } from "../../accounts/account-fields";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";
import { Section } from "../../ui/page";
import { toast } from "../../ui/toast";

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
      <div className="flex flex-wrap items-center gap-4">
        <Button type="submit" pending={change.isPending}>
          Change password
        </Button>
        <Link href="/forgot-password" className="link">
          Forgot it?
        </Link>
      </div>
    </Form>
  );
}

export function PasswordSection({ email, passwordsAllowed, hasPassword }: Outputs["security"]["read"]): ReactNode {
  if (passwordsAllowed && hasPassword) {
    return (
      <Section
        title="Password"
        description="Changing it signs you out of your other browsers. Your API keys keep working."
      >
        <PasswordForm email={email} />
      </Section>
    );
  }
  return (
    <Section title="Password">
      <p className="card px-4 py-3 text-muted">
        {passwordsAllowed ? (
          <>
            You sign in with single sign-on, and have no password.{" "}
            <Link href="/forgot-password" className="link">
              Get a link that sets one
            </Link>
          </>
        ) : (
          "Passwords are switched off on this server. You sign in with single sign-on."
        )}
      </p>
    </Section>
  );
}
