import { useMutation } from "@tanstack/react-query";
import { Lock, UserPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { listNames } from "@/lib/data/field-names";
import { DEFAULT_GRANT_SECONDS, expiryAfter, type GrantTerms } from "@/lib/tokens/grant-terms";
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
import { Checkbox } from "../../ui/checkbox";
import { Dialog, DialogActions } from "../../ui/dialog";
import { FormError } from "../../ui/form";
import { counted, type Dataset } from "../dataset";
import { PeoplePicker, useColleagues } from "./people-picker";

// Not a <form>: Enter in one of its boxes must never sign.
function GrantForm({ dataset, onGranted }: { dataset: Dataset; onGranted: () => void }): ReactNode {
  const { workspace } = useWorkspace();
  const client = useTRPCClient();
  const colleagues = useColleagues();
  const key = useOwnerKey();
  const now = useNow();
  const [holderIds, setHolderIds] = useState<string[]>([]);
  const [draft, setDraft] = useState(draftOf([]));
  const [offersLater, setOffersLater] = useState(true);
  const [passTo, setPassTo] = useState<string[]>();
  const [seconds, setSeconds] = useState(DEFAULT_GRANT_SECONDS);

  const { slice, problem } = readDraft(draft, dataset.fields);
  const shared = { workspaceId: workspace.id, datasetId: dataset.id, expiresAt: expiryAfter(seconds, now) };
  const others = colleagues.filter(({ id }) => !holderIds.includes(id));
  const passToIds = passTo?.filter((id) => !holderIds.includes(id));
  const terms = slice ? holderIds.map((holderId) => ({ ...shared, ...slice, holderId, passToIds })) : [];
  const locked = dataset.fields.filter((field) => field.locked && slice?.fieldIds.includes(field.id));
  const isEveryMember = colleagues.every(({ id }) => holderIds.includes(id)) && locked.length === 0;

  const grant = useMutation({
    ...showsOwnError,
    async mutationFn(shown: GrantTerms[]) {
      const signer = await key.unlockFor(dataset, shown);
      if (!signer) return;
      let added = 0;
      try {
        for (const each of shown) {
          await client.grants.add.mutate({ ...signer.sign(each), forEveryone: isEveryMember && offersLater });
          added++;
        }
        onGranted();
      } finally {
        // After a failure part-way, only those who still lack the grant stay ticked.
        setHolderIds(shown.slice(added).map(({ holderId }) => holderId));
        if (added > 0) toast.success(`Signed ${counted(added, "grant")}`);
      }
    },
  });

  return (
    <>
      <PeoplePicker people={colleagues} chosen={holderIds} onChange={setHolderIds} />
      {isEveryMember && holderIds.length > 0 && (
        <Checkbox
          label="When people join, offer to add them here"
          checked={offersLater}
          onCheckedChange={setOffersLater}
        />
      )}
      <SliceEditor direct dataset={dataset} draft={draft} onChange={setDraft} />
      <DurationPicker seconds={seconds} onChange={setSeconds} />
      {holderIds.length > 0 && others.length > 0 && (
        <Checkbox
          label="Let them pass on a narrower grant"
          hint="Never a locked field. You see each one, and it ends when theirs does."
          checked={passTo !== undefined}
          onCheckedChange={(on) => setPassTo(on ? others.map(({ id }) => id) : undefined)}
        />
      )}
      {passTo && others.length > 0 && (
        <PeoplePicker label="To these people" people={others} chosen={passTo} onChange={setPassTo} />
      )}
      {locked.length > 0 && (
        <Callout
          tone="warning"
          icon={Lock}
          title={`This gives ${locked.length === 1 ? "a locked field" : "locked fields"}`}
        >
          No request could reach {listNames(locked)}. A direct grant does.
        </Callout>
      )}
      {terms.length > 0 ? (
        <TermsSummary terms={terms} dataset={dataset} />
      ) : (
        <Callout>{holderIds.length === 0 ? "Choose at least one person." : problem}</Callout>
      )}
      <FormError error={grant.error} />
      <DialogActions>
        <Button
          variant="primary"
          disabled={terms.length === 0}
          pending={grant.isPending}
          onClick={() => grant.mutate(terms)}
        >
          Sign and grant
        </Button>
      </DialogActions>
      {key.prompt}
    </>
  );
}

export function GrantDialog({ dataset }: { dataset: Dataset }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog
      size="lg"
      trigger={
        <Button variant="primary" icon={UserPlus}>
          Grant access
        </Button>
      }
      title={`Grant access to ${dataset.name}`}
      description="A grant names one person, so someone who joins later gets nothing until you add them."
      open={open}
      onOpenChange={setOpen}
    >
      <GrantForm dataset={dataset} onGranted={() => setOpen(false)} />
    </Dialog>
  );
}
