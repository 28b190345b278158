"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { NO_TOOLS_YET, scopeNames } from "@/lib/keys";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { SigningKeys } from "../journal/journal-keys";
import { ButtonLink } from "../ui/button";
import { CopyField } from "../ui/copy-field";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { useWorkspace } from "../workspace/workspace-context";
import { KeyRow, NoKeys } from "./key-row";
import { ProviderSecrets } from "./provider-secrets";

type Overview = Outputs["adminKeys"]["list"];

function PersonalKeys({ keys }: { keys: Overview["apiKeys"] }): ReactNode {
  const { href } = useWorkspace();
  const revoke = useMutation(useTRPC().adminKeys.revokeApiKey.mutationOptions());
  return (
    <Section
      title="Personal API keys"
      description="Each acts as its person. You can revoke anyone’s, and make only your own."
      actions={<ButtonLink href={href("settings/api-keys")}>Your keys</ButtonLink>}
    >
      {keys.length > 0 ? (
        <List>
          {keys.map((key) => (
            <KeyRow key={key.id} entry={key} showsPerson onRevoke={() => revoke.mutateAsync({ apiKeyId: key.id })}>
              {scopeNames[key.scope]}
            </KeyRow>
          ))}
        </List>
      ) : (
        <NoKeys title="No API keys">Members make their own, under Settings.</NoKeys>
      )}
    </Section>
  );
}

function AgentKeys({ keys }: { keys: Overview["agentKeys"] }): ReactNode {
  const revoke = useMutation(useTRPC().adminKeys.revokeAgentKey.mutationOptions());
  return (
    <Section title="Agent keys" description={`Each is a slice of its maker’s grants. ${NO_TOOLS_YET}`}>
      {keys.length > 0 ? (
        <List>
          {keys.map((key) => (
            <KeyRow key={key.id} entry={key} showsPerson onRevoke={() => revoke.mutateAsync({ agentKeyId: key.id })}>
              {key.slices.length === 0 && "Its datasets have been deleted"}
              {key.slices.map(({ dataset, fields, rowsLimited }, at) => (
                <p key={at}>
                  {dataset}: {fields.join(", ")} · {rowsLimited ? "Some rows" : "All rows"}
                </p>
              ))}
            </KeyRow>
          ))}
        </List>
      ) : (
        <NoKeys title="No agent keys">Members make their own, under Settings.</NoKeys>
      )}
    </Section>
  );
}

function RootKeys({ keys }: { keys: Overview["rootKeys"] }): ReactNode {
  return (
    <Section
      title="Datasets’ root keys"
      description="The public halves. A private one exists only on its owner’s device, and only they can rotate it."
    >
      {keys.length > 0 ? (
        <List>
          {keys.map(({ datasetId, dataset, owner, publicKey, version }) => (
            <li key={datasetId} className="px-4 py-3">
              <CopyField label={dataset} value={publicKey} hint={`Owned by ${owner.name} · Version ${version}`} />
            </li>
          ))}
        </List>
      ) : (
        <NoKeys title="No datasets">Each gets a root key when it is added.</NoKeys>
      )}
    </Section>
  );
}

export function AdminKeys(): ReactNode {
  // A key's use is not announced.
  const query = useQuery(useTRPC().adminKeys.list.queryOptions(undefined, { refetchOnMount: "always" }));
  return (
    <Loaded query={query}>
      {({ apiKeys, agentKeys, secrets, rootKeys }) => (
        <>
          <PersonalKeys keys={apiKeys} />
          <AgentKeys keys={agentKeys} />
          <ProviderSecrets secrets={secrets} />
          <SigningKeys title="The journal’s signing key" />
          <RootKeys keys={rootKeys} />
        </>
      )}
    </Loaded>
  );
}
