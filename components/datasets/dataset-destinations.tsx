import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Send } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Callout } from "../ui/callout";
import { Checkbox } from "../ui/checkbox";
import { EmptyState } from "../ui/empty-state";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";

interface Choice {
  includesLocked: boolean;
  survivesNewSecret: boolean;
}

function DestinationRow({
  datasetId,
  allowance: { model, reach, voided, survivesNewSecret },
}: {
  datasetId: string;
  allowance: Outputs["datasets"]["allowances"][number];
}): ReactNode {
  const [trpc, client, queryClient] = [useTRPC(), useTRPCClient(), useQueryClient()];
  const choose = useMutation({
    mutationFn: (choice: Choice | null) =>
      choice
        ? client.datasets.allow.mutate({ datasetId, model, ...choice })
        : client.datasets.disallow.mutate({ datasetId, modelId: model.id }),
    onSettled: () => queryClient.invalidateQueries(trpc.datasets.allowances.queryFilter({ datasetId })),
  });
  // The ticks show only what the server holds, and wait for it, so that one choice cannot overtake another.
  const choice = reach === "none" ? null : { includesLocked: reach === "all", survivesNewSecret };
  const change = (next: Choice | null): void => {
    if (!choose.isPending) choose.mutate(next);
  };
  return (
    <li aria-busy={choose.isPending} className="flex flex-col gap-3 p-4">
      <Checkbox
        label={<span className="font-medium">Allow {model.name}</span>}
        hint={`Cells go to ${model.provider}.`}
        checked={choice !== null}
        onCheckedChange={(on) => change(on ? { includesLocked: false, survivesNewSecret: false } : null)}
      />
      {voided && (
        <Callout tone="warning" title="Your earlier choice is void">
          An admin has changed this model’s address, model id or key since you allowed it. It receives nothing until you
          allow it again.
        </Callout>
      )}
      {choice && (
        <div className="flex flex-col gap-3 pl-6.5">
          <Checkbox
            label="Include locked fields"
            hint="Only in runs for you, or for someone to whom you granted them directly."
            checked={choice.includesLocked}
            onCheckedChange={(includesLocked) => change({ ...choice, includesLocked })}
          />
          <Checkbox
            label="Keep allowing it when its key changes"
            hint="A new key can mean another account at the provider. A new address or model id always voids this choice."
            checked={choice.survivesNewSecret}
            onCheckedChange={(waived) => change({ ...choice, survivesNewSecret: waived })}
          />
        </div>
      )}
    </li>
  );
}

export function DatasetDestinations({ datasetId }: { datasetId: string }): ReactNode {
  const query = useQuery(useTRPC().datasets.allowances.queryOptions({ datasetId }));
  return (
    <Section
      title="Where it may be sent"
      description="An agent’s model receives cells only if you allow it, and only those that the person asking may read."
    >
      <Loaded query={query}>
        {(allowances) =>
          allowances.length > 0 ? (
            <List>
              {allowances.map((allowance) => (
                <DestinationRow key={allowance.model.id} datasetId={datasetId} allowance={allowance} />
              ))}
            </List>
          ) : (
            <div className="card">
              <EmptyState icon={Send} title="No models are set up">
                Those that an admin adds appear here. The built-in analyst runs inside the server, so it needs no
                allowance.
              </EmptyState>
            </div>
          )
        }
      </Loaded>
    </Section>
  );
}
