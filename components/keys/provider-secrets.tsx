import { useMutation } from "@tanstack/react-query";
import type { ReactElement, ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { FormDialog } from "../agents/form-dialog";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { counted } from "../datasets/dataset";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { List, ListRow } from "../ui/list";
import { Section } from "../ui/page";
import { RelativeTime } from "../ui/relative-time";
import { NoKeys } from "./key-row";

type Secret = Outputs["adminKeys"]["list"]["secrets"][number];

function VoidWarning({ secret: { allowances } }: { secret: Secret }): ReactNode {
  return (
    <Callout tone="warning" title="This voids the model’s allowances">
      Each owner must allow their dataset for it again, unless they waived that. It affects{" "}
      {counted(allowances, "dataset")} now.
    </Callout>
  );
}

function SecretForm({ secret, onSaved }: { secret: Secret; onSaved: () => void }): ReactNode {
  const save = useMutation(
    useTRPC().adminKeys.setSecret.mutationOptions({ gcTime: 0, ...showsOwnError, onSuccess: onSaved }),
  );
  return (
    <Form onSubmit={(text) => save.mutate({ modelId: secret.modelId, apiKey: text("secret") })}>
      <Field label="New secret" hint={`Sent only to ${secret.provider}. Nobody can read it back.`}>
        <Input name="secret" type="password" autoComplete="new-password" required />
      </Field>
      <VoidWarning secret={secret} />
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save secret
        </Button>
      </DialogActions>
    </Form>
  );
}

function SecretRow({ secret }: { secret: Secret }): ReactNode {
  const { modelId, model, provider, hasSecret, changedAt } = secret;
  const remove = useMutation(useTRPC().adminKeys.setSecret.mutationOptions());
  const verb = hasSecret ? "Replace" : "Set";
  const detail = (
    <>
      {provider} · {hasSecret ? "Has a secret" : "No secret"}
      {changedAt && " · Changed "}
      {changedAt && <RelativeTime value={changedAt} />}
    </>
  );
  const button = (label: string): ReactElement => (
    <Button size="sm" aria-label={`${label} the secret of ${model}`}>
      {label}
    </Button>
  );
  return (
    <ListRow title={model} detail={detail}>
      <FormDialog title={`${verb} the secret of “${model}”`} trigger={button(verb)}>
        {(close) => <SecretForm secret={secret} onSaved={close} />}
      </FormDialog>
      {hasSecret && (
        <ConfirmDialog
          trigger={button("Remove")}
          title={`Remove the secret of “${model}”?`}
          description="Its agents call the provider without one, which most providers refuse."
          confirmLabel="Remove secret"
          onConfirm={() => remove.mutateAsync({ modelId, apiKey: null })}
        >
          <VoidWarning secret={secret} />
        </ConfirmDialog>
      )}
    </ListRow>
  );
}

export function ProviderSecrets({ secrets }: { secrets: Secret[] }): ReactNode {
  return (
    <Section title="Provider secrets" description="Write-only: one can be replaced or removed, and never read.">
      {secrets.length > 0 ? (
        <List>
          {secrets.map((secret) => (
            <SecretRow key={secret.modelId} secret={secret} />
          ))}
        </List>
      ) : (
        <NoKeys title="No models">Add one on the Agents page. The built-in analyst needs no secret.</NoKeys>
      )}
    </Section>
  );
}
