import { useMutation, useQuery } from "@tanstack/react-query";
import { UserPlus } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import type { Outputs } from "@/server/api/router";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import type { Dataset } from "../dataset";

function Offer({
  dataset,
  offer: { people, ...slice },
}: {
  dataset: Dataset;
  offer: Outputs["grants"]["newcomers"][number];
}): ReactNode {
  const { workspace } = useWorkspace();
  const client = useTRPCClient();
  const key = useOwnerKey();
  const terms = people.map(({ id }) => ({ workspaceId: workspace.id, datasetId: dataset.id, holderId: id, ...slice }));
  const add = useMutation({
    async mutationFn(shown: typeof terms) {
      const signer = await key.unlockFor(dataset, shown);
      if (!signer) return;
      for (const each of shown) await client.grants.add.mutate({ ...signer.sign(each), forEveryone: true });
      toast.success("Added the new members");
    },
  });
  return (
    <section className="card mb-6 p-4">
      <h2 className="font-medium">
        {people.length === 1 ? "A new member lacks" : `${people.length} new members lack`} what you granted every member
      </h2>
      <div className="mt-3 flex flex-col gap-3">
        <TermsSummary terms={terms} dataset={dataset} />
        <Button
          variant="primary"
          icon={UserPlus}
          className="self-end"
          pending={add.isPending}
          onClick={() => add.mutate(terms)}
        >
          Sign and add them
        </Button>
      </div>
      {key.prompt}
    </section>
  );
}

/** For the owner: people who joined after a grant to every member. */
export function Newcomers({ dataset }: { dataset: Dataset }): ReactNode {
  const { data = [] } = useQuery(useTRPC().grants.newcomers.queryOptions({ datasetId: dataset.id }));
  return data.map((offer) => (
    <Offer key={JSON.stringify([offer.fieldIds, offer.scope])} dataset={dataset} offer={offer} />
  ));
}
