import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";

/** A dialog's form that asks for the password, and for whatever `children` add. */
export function ConfirmPassword({
  label,
  variant = "primary",
  mutation,
  onSubmit,
  children,
}: {
  label: string;
  variant?: "primary" | "danger";
  mutation: { error: { message: string } | null; isPending: boolean };
  onSubmit: (password: string, text: (name: string) => string) => void;
  children?: ReactNode;
}): ReactNode {
  return (
    <Form onSubmit={(text) => onSubmit(text("password"), text)}>
      <Field label="Your password">
        <Input name="password" type="password" autoComplete="current-password" required />
      </Field>
      {children}
      <FormError error={mutation.error} />
      <DialogActions>
        <Button type="submit" variant={variant} pending={mutation.isPending}>
          {label}
        </Button>
      </DialogActions>
    </Form>
  );
}
