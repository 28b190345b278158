import { useMutation } from "@tanstack/react-query";
import { MailPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import {
  DEFAULT_ENVELOPE_SECONDS,
  DEFAULT_GRANT_SECONDS,
  type EnvelopeTerms,
  expiryAfter,
} from "@/lib/tokens/grant-terms";
import { showsOwnError } from "../../api/query-client";
import { useTRPCClient } from "../../api/trpc";
import { DurationPicker } from "../../requests/duration-picker";
import { draftOf, readDraft } from "../../requests/slice-draft";
import { SliceEditor } from "../../requests/slice-editor";
import { useWorkspace } from "../../workspace/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useNow } from "../../signing/use-now";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog, DialogActions } from "../../ui/dialog";
import { FormError } from "../../ui/form";
import type { Dataset } from "../dataset";
import { PeoplePicker, useColleagues } from "./people-picker";

// Not a <form>: Enter in one of its boxes must never sign.
function EnvelopeForm({ dataset, onSigned }: { dataset: Dataset; onSigned: () => void }): ReactNode {
  const { workspace } = useWorkspace();
  const client = useTRPCClient();
  const colleagues = useColleagues();
  const key = useOwnerKey();
  const now = useNow();
  const [holderIds, setHolderIds] = useState<string[]>([]);
  const [draft, setDraft] = useState(draftOf([]));
  const [maxTtlSeconds, setMaxTtlSeconds] = useState(DEFAULT_GRANT_SECONDS);
  const [seconds, setSeconds] = useState(DEFAULT_ENVELOPE_SECONDS);

  const { slice, problem } = readDraft(draft, dataset.fields);
  const shared = { workspaceId: workspace.id, datasetId: dataset.id, expiresAt: expiryAfter(seconds, now) };
  const terms = slice && holderIds.length > 0 ? { ...shared, ...slice, holderIds, maxTtlSeconds } : undefined;
  const add = useMutation({
    ...showsOwnError,
    async mutationFn(shown: EnvelopeTerms) {
      const signer = await key.unlockFor(dataset, [shown]);
      if (!signer) return;
      const forEveryone = colleagues.every(({ id }) => shown.holderIds.includes(id));
      await client.envelopes.add.mutate({ envelope: signer.sign(shown), forEveryone });
      toast.success("Signed the envelope");
      onSigned();
    },
  });

  return (
    <>
      <PeoplePicker people={colleagues} chosen={holderIds} onChange={setHolderIds} />
      <SliceEditor dataset={dataset} draft={draft} onChange={setDraft} />
      <div className="flex flex-wrap gap-4">
        <DurationPicker label="Each grant lasts at most" seconds={maxTtlSeconds} onChange={setMaxTtlSeconds} />
        <DurationPicker label="The envelope lasts" seconds={seconds} onChange={setSeconds} />
      </div>
      {terms ? (
        <TermsSummary terms={[terms]} dataset={dataset} />
      ) : (
        <Callout>{holderIds.length === 0 ? "Choose at least one person." : problem}</Callout>
      )}
      <FormError error={add.error} />
      <DialogActions>
        <Button variant="primary" disabled={!terms} pending={add.isPending} onClick={() => terms && add.mutate(terms)}>
          Sign envelope
        </Button>
      </DialogActions>
      {key.prompt}
    </>
  );
}

export function EnvelopeDialog({ dataset }: { dataset: Dataset }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog
      size="lg"
      trigger={<Button icon={MailPlus}>New envelope</Button>}
      title={`New envelope for ${dataset.name}`}
      description="It gives nothing until someone asks. A request inside it is then approved at once, without you."
      open={open}
      onOpenChange={setOpen}
    >
      <EnvelopeForm dataset={dataset} onSigned={() => setOpen(false)} />
    </Dialog>
  );
}
