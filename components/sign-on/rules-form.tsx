import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";
import { toast } from "../ui/toast";
import { useRefreshSignOn } from "../accounts/use-refresh-sign-on";

type Settings = Outputs["signOn"]["settings"];
type Rules = Settings["rules"];

function warningOf(signUp: Rules["signUp"], { rules, provider, canSendMail }: Settings): string | undefined {
  if (canSendMail || !rules.passwords || signUp === "invite") return undefined;
  if (signUp === "anyone")
    return "No mail server is set up, so new addresses are not verified, and the form tells anyone whether an address has an account.";
  return `No mail server is set up to verify addresses, so ${provider ? "people sign up only by single sign-on" : "nobody can sign up yet"}.`;
}

export function RulesForm(settings: Settings): ReactNode {
  const { rules } = settings;
  const [signUp, setSignUp] = useState(rules.signUp);
  const [createWorkspace, setCreateWorkspace] = useState(rules.createWorkspace);
  const save = useMutation(
    useTRPC().signOn.saveRules.mutationOptions({
      onSuccess: () => toast.success("Rules saved"),
      ...useRefreshSignOn(),
      ...showsOwnError,
    }),
  );
  const warning = warningOf(signUp, settings);
  return (
    <Form
      className="card p-5"
      onSubmit={(text) =>
        save.mutate({
          signUp,
          createWorkspace,
          domains: signUp === "domains" ? (text("domains").match(/[^\s,]+/g) ?? []) : rules.domains,
          workspacesPerPerson: createWorkspace === "operator" ? rules.workspacesPerPerson : Number(text("limit")),
        })
      }
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Who may sign up" hint="A new account is in no workspace. Invite links always work.">
          <Select value={signUp} onChange={({ target }) => setSignUp(target.value as Rules["signUp"])}>
            <option value="invite">People with an invite link</option>
            <option value="domains">Verified addresses at listed domains</option>
            <option value="anyone">Anyone</option>
          </Select>
        </Field>
        {signUp === "domains" && (
          <Field label="Domains" hint="With commas between them. List each subdomain too.">
            <Input name="domains" placeholder="example.com" defaultValue={rules.domains.join(", ")} required />
          </Field>
        )}
      </div>
      {warning && <Callout tone="warning">{warning}</Callout>}
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Who may create a workspace">
          <Select
            value={createWorkspace}
            onChange={({ target }) => setCreateWorkspace(target.value as Rules["createWorkspace"])}
          >
            <option value="operator">Only the operator</option>
            <option value="admins">Admins of any workspace</option>
            <option value="anyone">Anyone with an account</option>
          </Select>
        </Field>
        {createWorkspace !== "operator" && (
          <Field label="Workspaces for each person" hint="Each comes with its own quotas.">
            <Input name="limit" type="number" min={1} max={1000} defaultValue={rules.workspacesPerPerson} required />
          </Field>
        )}
      </div>
      <FormError error={save.error} />
      <Button type="submit" className="self-start" pending={save.isPending}>
        Save rules
      </Button>
    </Form>
  );
}
