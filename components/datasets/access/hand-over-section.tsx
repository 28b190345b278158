import { useMutation, useQuery } from "@tanstack/react-query";
import { Handshake } from "lucide-react";
import { type ReactNode, useState } from "react";
import { showsOwnError } from "../../api/query-client";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog, DialogActions } from "../../ui/dialog";
import { FormError } from "../../ui/form";
import { Section } from "../../ui/page";
import type { Dataset } from "../dataset";
import { type Colleague, PersonPicker, useColleagues } from "./people-picker";

function OfferForm({ dataset }: { dataset: Dataset }): ReactNode {
  const client = useTRPCClient();
  const key = useOwnerKey();
  const people = useColleagues();
  const [heir, setHeir] = useState<Colleague>();
  const offer = useMutation({
    ...showsOwnError,
    async mutationFn(personId: string) {
      const signer = await key.unlockFor(dataset, []);
      if (!signer) return;
      await client.rootKeys.offer.mutate({
        datasetId: dataset.id,
        personId,
        signature: signer.signSuccessor({ ownerId: personId }),
      });
    },
  });
  return (
    <>
      <PersonPicker label="New owner" people={people} chosen={heir} onChange={setHeir} />
      {heir && (
        <Callout tone="warning">
          Once {heir.name} accepts, they read every field, locked ones too, and decide who else may. You read nothing
          more of it, your own earlier answers included, unless they grant it to you.
        </Callout>
      )}
      <FormError error={offer.error} />
      <DialogActions>
        <Button
          variant="danger"
          disabled={!heir}
          pending={offer.isPending}
          onClick={() => heir && offer.mutate(heir.id)}
        >
          Sign the offer
        </Button>
      </DialogActions>
      {key.prompt}
    </>
  );
}

export function HandOverSection({ dataset }: { dataset: Dataset }): ReactNode {
  const trpc = useTRPC();
  const { id: datasetId, name } = dataset;
  const offer = useQuery(trpc.rootKeys.handovers.queryOptions()).data?.find((each) => each.datasetId === datasetId);
  const heir = useColleagues().find(({ id }) => id === offer?.toId);
  const cancel = useMutation(trpc.rootKeys.cancelHandover.mutationOptions());
  return (
    <Section title="Hand over" description="Make another member its owner. Grants, envelopes and destinations stay.">
      {heir ? (
        <Callout
          icon={Handshake}
          title={`Offered to ${heir.name}`}
          action={
            <Button size="sm" pending={cancel.isPending} onClick={() => cancel.mutate({ datasetId })}>
              Take the offer back
            </Button>
          }
        >
          It stays yours until they accept, in their inbox.
        </Callout>
      ) : (
        <Dialog trigger={<Button icon={Handshake}>Hand over this dataset</Button>} title={`Hand over “${name}”`}>
          <OfferForm dataset={dataset} />
        </Dialog>
      )}
    </Section>
  );
}
