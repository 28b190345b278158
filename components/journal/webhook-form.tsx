import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { CopyField } from "../ui/copy-field";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";

const starts = {
  continue: "Where the present webhook has got to",
  start: "The first entry",
  now: "New entries only",
};

export function WebhookForm({ replaces, onSaved }: { replaces: boolean; onSaved: () => unknown }): ReactNode {
  const save = useMutation(
    useTRPC().journal.setWebhook.mutationOptions({ gcTime: 0, onSuccess: onSaved, ...showsOwnError }),
  );
  if (save.data) {
    const { origin, secret } = save.data;
    return (
      <>
        <p>The journal now streams to {origin}.</p>
        {secret && (
          <CopyField label="Its secret" value={secret} hint="Shown only now. The receiver checks signatures with it." />
        )}
        <DialogActions closeLabel="Done" />
      </>
    );
  }
  return (
    <Form
      onSubmit={(text) =>
        save.mutate({
          url: text("url"),
          secret: text("secret") || undefined,
          from: text("from") as keyof typeof starts,
        })
      }
    >
      <Field label="Address" hint="Only its host is shown again, since a path often holds a token.">
        <Input name="url" type="url" autoComplete="off" placeholder="https://logs.example.com/carrel" required />
      </Field>
      <Field label="Secret" hint="At least 16 characters. Leave it empty to have a new one made.">
        <Input name="secret" type="password" autoComplete="new-password" minLength={16} />
      </Field>
      <Field label="Start from">
        <Select name="from">
          {Object.entries(starts)
            .filter(([start]) => replaces || start !== "continue")
            .map(([start, label]) => (
              <option key={start} value={start}>
                {label}
              </option>
            ))}
        </Select>
      </Field>
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save webhook
        </Button>
      </DialogActions>
    </Form>
  );
}
