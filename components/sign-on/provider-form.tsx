import { useMutation } from "@tanstack/react-query";
import { type ChangeEvent, type ReactNode, useState } from "react";
import { PROVIDER_DEFAULTS } from "@/lib/sso";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Checkbox } from "../ui/checkbox";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { CopyField } from "../ui/copy-field";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";
import { toast } from "../ui/toast";
import { useRefreshSignOn } from "../accounts/use-refresh-sign-on";

type Settings = Outputs["signOn"]["settings"];
type Draft = Omit<NonNullable<Settings["provider"]>, "hasSecret">;
type Control = { value: string; onChange: (event: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => void };

const BLANK: Draft = { ...PROVIDER_DEFAULTS, issuer: "", clientId: "", clientAuth: "auto", allVerified: false };

function Checked({ warnings }: { warnings: string[] }): ReactNode {
  return (
    <Callout tone={warnings.length > 0 ? "warning" : "success"} title="The provider answers, and publishes its keys.">
      {warnings.map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
      <p>To try the client id and secret, save and link your own account.</p>
    </Callout>
  );
}

export function ProviderForm({ provider, redirectUri }: Settings): ReactNode {
  const { signOn } = useTRPC();
  const [draft, setDraft] = useState<Draft>(provider ?? BLANK);
  const [secret, setSecret] = useState("");
  const [dropsSecret, setDropsSecret] = useState(false);
  const check = useMutation(signOn.checkProvider.mutationOptions(showsOwnError));
  const refresh = useRefreshSignOn();
  const remove = useMutation(signOn.removeProvider.mutationOptions({ ...refresh, onSuccess: () => setDraft(BLANK) }));
  const save = useMutation(
    signOn.saveProvider.mutationOptions({
      onSuccess() {
        setSecret("");
        setDropsSecret(false);
        toast.success("Provider saved");
      },
      ...refresh,
      ...showsOwnError,
    }),
  );
  const control = (key: Exclude<keyof Draft, "allVerified">): Control => ({
    value: draft[key],
    onChange({ target }) {
      setDraft({ ...draft, [key]: target.value });
      check.reset();
    },
  });
  return (
    <Form
      className="card p-5"
      onSubmit={() => save.mutate({ ...draft, clientSecret: dropsSecret ? "" : secret || undefined })}
    >
      <CopyField label="Redirect address" hint="Register it with the provider." value={redirectUri} />
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Issuer" hint="A private host must be allowed under Hosts and mail.">
          <Input type="url" placeholder="https://login.example.com" required {...control("issuer")} />
        </Field>
        <Field label="Client id">
          <Input autoComplete="off" required {...control("clientId")} />
        </Field>
        <div className="flex flex-col gap-2">
          <Field
            label="Client secret"
            hint={provider?.hasSecret ? "One is stored. Leave this empty to keep it." : "Empty for a public client."}
          >
            <Input
              type="password"
              autoComplete="new-password"
              disabled={dropsSecret}
              value={secret}
              onChange={({ target }) => setSecret(target.value)}
            />
          </Field>
          {provider?.hasSecret && (
            <Checkbox label="Remove the stored secret" checked={dropsSecret} onCheckedChange={setDropsSecret} />
          )}
        </div>
        <Field label="Send the secret">
          <Select {...control("clientAuth")}>
            <option value="auto">As the provider prefers</option>
            <option value="basic">In a header (client_secret_basic)</option>
            <option value="post">In the body (client_secret_post)</option>
          </Select>
        </Field>
        <Field label="Scopes">
          <Input required {...control("scopes")} />
        </Field>
        <Field label="Button label">
          <Input maxLength={40} required {...control("label")} />
        </Field>
      </div>
      <div className="grid gap-4 sm:grid-cols-3">
        <Field label="Email claim">
          <Input required {...control("emailClaim")} />
        </Field>
        <Field label="Name claim">
          <Input required {...control("nameClaim")} />
        </Field>
        <Field label="Verified claim">
          <Input required disabled={draft.allVerified} {...control("verifiedClaim")} />
        </Field>
      </div>
      <Checkbox
        label="This provider’s addresses are all verified"
        hint="Tick it only if people cannot choose their own address there, or they could open anyone’s account."
        checked={draft.allVerified}
        onCheckedChange={(allVerified) => setDraft({ ...draft, allVerified })}
      />
      <FormError error={save.error} />
      <FormError error={check.error} />
      <div role="status" className="empty:hidden">
        {check.data && <Checked {...check.data} />}
      </div>
      <div className="flex flex-wrap gap-2">
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save provider
        </Button>
        <Button pending={check.isPending} onClick={() => check.mutate(draft)}>
          Check
        </Button>
        {provider && (
          <ConfirmDialog
            title={`Remove ${new URL(provider.issuer).host}?`}
            description="People who have no password cannot sign in until they get one by a reset."
            confirmLabel="Remove provider"
            trigger={<Button variant="ghost">Remove</Button>}
            onConfirm={() => remove.mutateAsync()}
          />
        )}
      </div>
    </Form>
  );
}
