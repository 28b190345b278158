import { useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Dialog } from "../../ui/dialog";
import { List, ListRow } from "../../ui/list";
import { Section } from "../../ui/page";
import type { Dataset } from "../dataset";
import { NewKeyForm } from "./new-key-form";

function RotationForm({ dataset, onDone }: { dataset: Dataset; onDone: () => void }): ReactNode {
  const client = useTRPCClient();
  const plan = useQuery(useTRPC().rootKeys.planRotation.queryOptions({ datasetId: dataset.id }, { gcTime: 0 }));
  return (
    <NewKeyForm
      dataset={dataset}
      plan={plan}
      label="Sign and rotate"
      onSign={async (signer, shown) => {
        const key = signer.signNewKey(shown);
        await client.rootKeys.rotate.mutate({
          ...key,
          signature: signer.signSuccessor({ rootPublicKey: key.rootPublicKey }),
        });
        toast.success(`Rotated the root key of ${dataset.name}`);
        onDone();
      }}
    />
  );
}

export function RootKeySection({ dataset }: { dataset: Dataset }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Section title="Root key" description="Every grant and envelope on this dataset is checked against it.">
      <List>
        <ListRow title={`Version ${dataset.keyVersion}`} detail={`Public key ${dataset.rootPublicKey}`}>
          <Dialog
            size="lg"
            trigger={<Button icon={RefreshCw}>Rotate</Button>}
            title={`Rotate the root key of ${dataset.name}`}
            description="Nothing that the present key signed works afterwards. The new key signs these again, so nobody loses access, and what was made from them stays too."
            open={open}
            onOpenChange={setOpen}
          >
            <RotationForm dataset={dataset} onDone={() => setOpen(false)} />
          </Dialog>
        </ListRow>
      </List>
    </Section>
  );
}
