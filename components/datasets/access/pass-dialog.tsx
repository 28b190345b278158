import { useMutation } from "@tanstack/react-query";
import { Forward } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { scopeWithin, testedFields } from "@/lib/data/scope";
import { DEFAULT_GRANT_SECONDS, expiryWithin } from "@/lib/tokens/grant-terms";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { DurationPicker } from "../../requests/duration-picker";
import { draftOf, readDraft } from "../../requests/slice-draft";
import { SliceEditor } from "../../requests/slice-editor";
import { GrantFacts } from "../../signing/terms-summary";
import { useNow } from "../../signing/use-now";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Checkbox } from "../../ui/checkbox";
import { Dialog, DialogActions } from "../../ui/dialog";
import { Facts } from "../../ui/facts";
import { FormError } from "../../ui/form";
import type { Dataset, Grant } from "../dataset";
import { type Colleague, PersonPicker, useColleagues } from "./people-picker";

interface Props {
  dataset: Dataset;
  grant: Grant;
}

function PassForm({ dataset, grant, onPassed }: Props & { onPassed: () => void }): ReactNode {
  const now = useNow();
  const people = useColleagues().filter(({ id }) => grant.passToIds.includes(id));
  const [holder, setHolder] = useState<Colleague>();
  const [draft, setDraft] = useState(draftOf([], grant.scope));
  const [ttlSeconds, setTtlSeconds] = useState(DEFAULT_GRANT_SECONDS);
  const [mayPassOn, setMayPassOn] = useState(false);
  const pass = useMutation(
    useTRPC().grants.pass.mutationOptions({
      ...showsOwnError,
      onSuccess() {
        toast.success("Passed it on");
        onPassed();
      },
    }),
  );

  const fields = dataset.fields.filter(({ id }) => grant.fieldIds.includes(id));
  const reading = readDraft(draft, fields);
  const isInside = reading.slice && scopeWithin(reading.slice.scope, grant.scope);
  const slice = isInside ? reading.slice : undefined;
  const problem = reading.problem ?? "Keep to the rows of your own grant.";
  return (
    <>
      <PersonPicker label="To" people={people} chosen={holder} onChange={setHolder} />
      <SliceEditor dataset={{ id: dataset.id, fields }} draft={draft} onChange={setDraft} />
      <DurationPicker seconds={ttlSeconds} onChange={setTtlSeconds} />
      {people.length > 1 && (
        <Checkbox label="They may pass it on too" checked={mayPassOn} onCheckedChange={setMayPassOn} />
      )}
      {holder && slice ? (
        <div role="group" aria-label="What you pass on" className="rounded-lg bg-subtle p-4">
          <Facts>
            <GrantFacts
              grant={{ ...slice, expiresAt: expiryWithin(ttlSeconds, grant.expiresAt, now) }}
              fields={fields}
            />
          </Facts>
        </div>
      ) : (
        <Callout>{holder ? problem : "Choose a person."}</Callout>
      )}
      <FormError error={pass.error} />
      <DialogActions>
        <Button
          variant="primary"
          disabled={!holder || !slice}
          pending={pass.isPending}
          onClick={() =>
            holder && slice && pass.mutate({ grantId: grant.id, holderId: holder.id, ...slice, ttlSeconds, mayPassOn })
          }
        >
          Pass it on
        </Button>
      </DialogActions>
    </>
  );
}

/** Nothing, unless the owner allowed it. A grant whose scope tests a locked field would reveal that field (P4). */
export function PassDialog({ dataset, grant }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const testsLocked = dataset.fields.some(({ id, locked }) => locked && testedFields(grant.scope).includes(id));
  if (grant.passToIds.length === 0 || grant.expired || grant.reachesNoRow || testsLocked) return null;
  return (
    <Dialog
      size="lg"
      trigger={
        <Button size="sm" icon={Forward}>
          Pass on
        </Button>
      }
      title={`Pass on some of ${dataset.name}`}
      description={`It ends when your own grant does, if not before. ${dataset.owner.name} sees it, and can revoke it.`}
      open={open}
      onOpenChange={setOpen}
    >
      <PassForm dataset={dataset} grant={grant} onPassed={() => setOpen(false)} />
    </Dialog>
  );
}
