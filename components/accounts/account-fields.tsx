import type { ReactNode } from "react";
import { MIN_PASSWORD_LENGTH } from "@/lib/sign-in-host";
import type { Inputs } from "@/server/api/router";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

export type NewAccount = Inputs["invites"]["register"]["account"];

export function readAccountFields(text: (name: string) => string): NewAccount {
  return { name: text("name"), email: text("email"), password: text("password") };
}

export function NewPasswordField({ label }: { label: string }): ReactNode {
  return (
    <Field label={label} hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}>
      <Input name="password" type="password" autoComplete="new-password" minLength={MIN_PASSWORD_LENGTH} required />
    </Field>
  );
}

/** Give `email` when it is settled already. */
export function AccountFields({ email }: { email?: string }): ReactNode {
  return (
    <>
      <Field label="Your name">
        <Input name="name" autoComplete="name" required autoFocus />
      </Field>
      <Field label="Email">
        <Input name="email" type="email" autoComplete="username" defaultValue={email} readOnly={!!email} required />
      </Field>
      <NewPasswordField label="Password" />
    </>
  );
}
