import { useMutation, useQuery } from "@tanstack/react-query";
import { Handshake } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useOffersToMe } from "../../api/use-offers-to-me";
import { useWorkspace } from "../../workspace/workspace-context";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog } from "../../ui/dialog";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { NewKeyForm } from "./new-key-form";

function AcceptForm({ datasetId }: { datasetId: string }): ReactNode {
  const trpc = useTRPC();
  const client = useTRPCClient();
  const router = useRouter();
  const { href } = useWorkspace();
  const query = useQuery(trpc.datasets.get.queryOptions({ datasetId }));
  const plan = useQuery(trpc.rootKeys.planHandover.queryOptions({ datasetId }, { gcTime: 0 }));
  return (
    <Loaded query={query}>
      {(dataset) => (
        <NewKeyForm
          dataset={dataset}
          plan={plan}
          label="Sign and accept"
          onSign={async (signer, shown) => {
            await client.rootKeys.accept.mutate(signer.signNewKey(shown));
            toast.success(`You own ${dataset.name} now`);
            router.push(href(`datasets/${datasetId}`));
          }}
        />
      )}
    </Loaded>
  );
}

/** For the inbox. */
export function HandoverOffers(): ReactNode {
  const offers = useOffersToMe();
  const decline = useMutation(useTRPC().rootKeys.cancelHandover.mutationOptions());
  if (offers.length === 0) return null;
  return (
    <Section title="Datasets offered to you">
      <div className="flex flex-col gap-3">
        {offers.map(({ datasetId, dataset, from }) => (
          <Callout
            key={datasetId}
            tone="accent"
            icon={Handshake}
            title={`${from.name} wants you to own ${dataset}`}
            action={
              <div className="flex gap-2">
                <Button disabled={decline.isPending} onClick={() => decline.mutate({ datasetId })}>
                  Decline
                </Button>
                <Dialog
                  size="lg"
                  trigger={<Button variant="primary">Review</Button>}
                  title={`Become the owner of ${dataset}`}
                  description="It gets a root key of yours, which signs what is live now. You can revoke any of it afterwards."
                >
                  <AcceptForm datasetId={datasetId} />
                </Dialog>
              </div>
            }
          >
            You would read all of it, and decide who else may.
          </Callout>
        ))}
      </div>
    </Section>
  );
}
