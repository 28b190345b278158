import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";

function LinkForm({ asksPassword }: { asksPassword: boolean }): ReactNode {
  const link = useMutation(
    useTRPC().signOn.link.mutationOptions({ onSuccess: ({ url }) => location.assign(url), ...showsOwnError }),
  );
  return (
    <Form onSubmit={(text) => link.mutate({ password: text("password"), next: location.pathname })}>
      {asksPassword && (
        <Field label="Your Carrel password">
          <Input name="password" type="password" autoComplete="current-password" required />
        </Field>
      )}
      <FormError error={link.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={link.isPending}>
          Go to the provider
        </Button>
      </DialogActions>
    </Form>
  );
}

export function LinkProvider({ provider, asksPassword }: { provider: string; asksPassword: boolean }): ReactNode {
  return (
    <Dialog
      title={`Link ${provider}`}
      description="Whoever signs in there next becomes able to open this account, without its password or second factor."
      trigger={<Button>Link</Button>}
    >
      <LinkForm asksPassword={asksPassword} />
    </Dialog>
  );
}
