import { useMutation, useQuery } from "@tanstack/react-query";
import { Mail } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { listNames, withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { DEFAULT_ENVELOPE_SECONDS, type EnvelopeTerms, renewedExpiry } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { TermsFacts } from "../../signing/terms-summary";
import { useNow } from "../../signing/use-now";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Badge } from "../../ui/badge";
import { Button } from "../../ui/button";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { EmptyState } from "../../ui/empty-state";
import { List } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { counted, type Dataset } from "../dataset";
import { EnvelopeDialog } from "./envelope-dialog";
import { useColleagues } from "./people-picker";

type Envelope = Outputs["envelopes"]["list"][number];

function EnvelopeActions({
  dataset,
  envelope,
  terms,
}: {
  dataset: Dataset;
  envelope: Envelope;
  terms: EnvelopeTerms;
}): ReactNode {
  const { id: envelopeId, holderIds, forEveryone, expired, reachesNoRow } = envelope;
  const client = useTRPCClient();
  const key = useOwnerKey();
  const now = useNow();
  const newcomers = useColleagues().filter(({ id }) => forEveryone && !expired && !holderIds.includes(id));
  const revoke = useMutation(useTRPC().envelopes.revoke.mutationOptions());
  const extend = useMutation({
    async mutationFn(shown: EnvelopeTerms) {
      const signer = await key.unlockFor(dataset, [shown]);
      if (!signer) return;
      await client.envelopes.extend.mutate({ envelopeId, envelope: signer.sign(shown) });
      toast.success("Signed the envelope again");
    },
  });
  const expiresAt = renewedExpiry(terms.expiresAt, DEFAULT_ENVELOPE_SECONDS, now);
  const signing = { size: "sm", disabled: reachesNoRow || extend.isPending } as const;
  return (
    <div className="flex flex-wrap gap-2">
      {newcomers.length > 0 && (
        <Button
          {...signing}
          variant="primary"
          onClick={() => extend.mutate({ ...terms, holderIds: [...holderIds, ...newcomers.map(({ id }) => id)] })}
        >
          Add{" "}
          {listNames(
            newcomers.map(({ email }) => ({ name: email })),
            newcomers.length,
          )}
        </Button>
      )}
      <Button {...signing} onClick={() => extend.mutate({ ...terms, expiresAt })}>
        Renew until {new Date(expiresAt).toLocaleDateString(undefined, { dateStyle: "medium" })}
      </Button>
      <ConfirmDialog
        trigger={<Button size="sm">Revoke</Button>}
        title="Revoke this envelope?"
        description="Every grant that was made from it ends at once, and requests come to you again."
        confirmLabel="Revoke envelope"
        onConfirm={() => revoke.mutateAsync({ envelopeId })}
      >
        <TermsFacts terms={[terms]} fields={withRemoved<Field>(dataset)} />
      </ConfirmDialog>
      {key.prompt}
    </div>
  );
}

function EnvelopeRow({ dataset, envelope }: { dataset: Dataset; envelope: Envelope }): ReactNode {
  const { workspace } = useWorkspace();
  const { data: grants = [] } = useQuery(useTRPC().grants.list.queryOptions({ datasetId: dataset.id }));
  const made = grants.filter(({ envelopeId, expired }) => envelopeId === envelope.id && !expired).length;
  const { holderIds, fieldIds, scope, maxTtlSeconds, expiresAt } = envelope;
  const terms = {
    workspaceId: workspace.id,
    datasetId: dataset.id,
    holderIds,
    fieldIds,
    scope,
    maxTtlSeconds,
    expiresAt,
  };
  return (
    <li className="flex flex-col gap-3 p-4">
      <div className="flex flex-wrap items-center gap-3">
        <p className="flex grow basis-48 items-center gap-2 font-medium">
          <Mail className="text-muted" />
          {made === 0 ? "No live grant from it" : `${counted(made, "live grant")} from it`}
          {envelope.expired && <Badge tone="danger">Expired</Badge>}
          {envelope.reachesNoRow && <Badge tone="warning">Reaches no row</Badge>}
        </p>
        {dataset.isMine && <EnvelopeActions dataset={dataset} envelope={envelope} terms={terms} />}
      </div>
      <TermsFacts terms={[terms]} fields={withRemoved<Field>(dataset)} />
    </li>
  );
}

/** All of them for the owner, and for anyone else those that name them. */
export function Envelopes({ dataset }: { dataset: Dataset }): ReactNode {
  const query = useQuery(useTRPC().envelopes.list.queryOptions({ datasetId: dataset.id }));
  if (!dataset.isMine && !query.data?.length) return null;
  return (
    <Section
      title="Envelopes"
      description={`A request inside one is approved at once. Anything else goes to ${dataset.isMine ? "you" : dataset.owner.name}.`}
      actions={dataset.isMine && <EnvelopeDialog dataset={dataset} />}
    >
      <Loaded query={query}>
        {(envelopes) =>
          envelopes.length > 0 ? (
            <List>
              {envelopes.map((envelope) => (
                <EnvelopeRow key={envelope.id} dataset={dataset} envelope={envelope} />
              ))}
            </List>
          ) : (
            <div className="card">
              <EmptyState icon={Mail} title="Every request waits for you">
                Sign in advance what you would approve anyway, and nobody waits while you are away.
              </EmptyState>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
