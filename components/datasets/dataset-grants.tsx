import { useMutation, useQuery } from "@tanstack/react-query";
import { Users } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { DEFAULT_GRANT_SECONDS, expiryAfter, type GrantTerms } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";
import { GrantFacts } from "../signing/terms-summary";
import { useNow } from "../signing/use-now";
import { useOwnerKey } from "../signing/use-owner-key";
import { Avatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { EmptyState } from "../ui/empty-state";
import { Facts } from "../ui/facts";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import type { Dataset } from "./dataset";

interface Props {
  dataset: Dataset;
  grant: Outputs["grants"]["list"][number];
  now: Date;
}

/** A renewal has the holder, fields and scope that its row shows, and the expiry that its button shows. */
function GrantActions({ dataset, grant, now }: Props): ReactNode {
  const { id: grantId, holder, fieldIds, scope } = grant;
  const { workspace } = useWorkspace();
  const client = useTRPCClient();
  const key = useOwnerKey();
  const revoke = useMutation(useTRPC().grants.revoke.mutationOptions());
  const renew = useMutation({
    async mutationFn(shown: GrantTerms) {
      const signer = await key.unlockFor(dataset, [shown]);
      if (!signer) return false;
      await client.grants.renew.mutate({ grantId, grant: signer.sign(shown) });
      toast.success(`Renewed ${holder.name}’s grant`);
      return true;
    },
  });
  // From its present end, so that renewing never shortens a grant.
  const expiresAt = expiryAfter(DEFAULT_GRANT_SECONDS, new Date(Math.max(now.getTime(), Date.parse(grant.expiresAt))));
  const terms = { workspaceId: workspace.id, datasetId: dataset.id, holderId: holder.id, fieldIds, scope, expiresAt };
  return (
    <div className="flex flex-wrap gap-2">
      <Button
        size="sm"
        disabled={grant.reachesNoRow}
        pending={renew.isPending || renew.data}
        onClick={() => renew.mutate(terms)}
      >
        Renew until {new Date(terms.expiresAt).toLocaleDateString(undefined, { dateStyle: "medium" })}
      </Button>
      <ConfirmDialog
        trigger={<Button size="sm">Revoke</Button>}
        title={`Revoke ${holder.name}’s grant?`}
        description="It ends at once. Answers that they could open only through it are sealed for them again."
        confirmLabel="Revoke grant"
        onConfirm={() => revoke.mutateAsync({ grantId })}
      >
        <Facts>
          <GrantFacts grant={grant} fields={withRemoved<Field>(dataset)} />
        </Facts>
      </ConfirmDialog>
      {key.prompt}
    </div>
  );
}

function GrantRow({ dataset, grant, now }: Props): ReactNode {
  const { holder, origin } = grant;
  return (
    <li className="flex flex-col gap-3 p-4">
      <div className="flex flex-wrap items-center gap-3">
        <Avatar person={holder} size="lg" />
        <div className="min-w-0 grow basis-48">
          <p className="flex items-center gap-2 font-medium">
            <span className="truncate">{holder.name}</span>
            {(grant.expired || new Date(grant.expiresAt) <= now) && <Badge tone="danger">Expired</Badge>}
            {grant.reachesNoRow && <Badge tone="warning">Reaches no row</Badge>}
          </p>
          <p className="text-[13px] text-muted wrap-anywhere">
            {holder.email} · {origin === "request" ? "From a request" : "Granted directly"}
          </p>
        </div>
        {dataset.isMine && <GrantActions dataset={dataset} grant={grant} now={now} />}
      </div>
      <div className="sm:pl-11">
        <Facts>
          <GrantFacts grant={grant} fields={withRemoved<Field>(dataset)} />
        </Facts>
      </div>
    </li>
  );
}

/** Everyone's grants for the owner, and their own for anyone else. */
export function DatasetGrants({ dataset }: { dataset: Dataset }): ReactNode {
  const now = useNow();
  const query = useQuery(useTRPC().grants.list.queryOptions({ datasetId: dataset.id }));
  return (
    <Section
      title={dataset.isMine ? "Who can read it" : "Your grants"}
      description={dataset.isMine && "Besides you, only those listed here. An admin needs a grant like anyone else."}
    >
      <Loaded query={query}>
        {(all) => {
          const grants = all
            .filter(({ origin }) => origin !== "owner")
            .sort((a, b) => a.holder.name.localeCompare(b.holder.name));
          return grants.length > 0 ? (
            <List>
              {grants.map((grant) => (
                <GrantRow key={grant.id} dataset={dataset} grant={grant} now={now} />
              ))}
            </List>
          ) : (
            <div className="card">
              <EmptyState icon={Users} title={dataset.isMine ? "Only you" : "You have no grant"}>
                {dataset.isMine
                  ? "Use Grant access to share some fields and rows, or wait for someone to request them."
                  : `Request the fields that you need, and ${dataset.owner.name} decides.`}
              </EmptyState>
            </div>
          );
        }}
      </Loaded>
    </Section>
  );
}
