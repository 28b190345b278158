import { useQuery } from "@tanstack/react-query";
import { Users } from "lucide-react";
import type { ReactNode } from "react";
import { withRemoved } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { describeChain } from "@/lib/grant-chain";
import { useTRPC } from "../../api/trpc";
import { GrantFacts, PassFact } from "../../signing/terms-summary";
import { useNow } from "../../signing/use-now";
import { Avatar } from "../../ui/avatar";
import { Badge } from "../../ui/badge";
import { EmptyState } from "../../ui/empty-state";
import { Facts } from "../../ui/facts";
import { List } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import type { Dataset, Grant } from "../dataset";
import { GrantActions } from "./grant-actions";
import { ViewAsDialog } from "./view-as";

function GrantRow({ dataset, grant, now }: { dataset: Dataset; grant: Grant; now: Date }): ReactNode {
  const { holder } = grant;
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
            {holder.email} · {describeChain(grant)}
          </p>
        </div>
        <GrantActions dataset={dataset} grant={grant} />
      </div>
      <div className="sm:pl-11">
        <Facts>
          <GrantFacts grant={grant} fields={withRemoved<Field>(dataset)} />
          <PassFact ids={grant.passToIds} />
        </Facts>
      </div>
    </li>
  );
}

/** Everyone's grants for the owner. For anyone else their own, and those that they passed on. */
export function DatasetGrants({ dataset }: { dataset: Dataset }): ReactNode {
  const now = useNow();
  const query = useQuery(useTRPC().grants.list.queryOptions({ datasetId: dataset.id }));
  return (
    <Section
      title={dataset.isMine ? "Who can read it" : "Your grants"}
      description={dataset.isMine && "Besides you, only those listed here. An admin needs a grant like anyone else."}
      actions={dataset.isMine && <ViewAsDialog dataset={dataset} />}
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
