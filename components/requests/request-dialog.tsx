"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { DEFAULT_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Textarea } from "../ui/input";
import { Loaded } from "../ui/loaded";
import { DurationPicker } from "./duration-picker";
import { draftOf, readDraft } from "./slice-draft";
import { SliceEditor } from "./slice-editor";
import { useLongestFromEnvelope } from "./use-longest-from-envelope";

function RequestForm({
  dataset,
  fieldIds,
  onSent,
}: {
  dataset: Outputs["datasets"]["get"];
  fieldIds: readonly string[];
  onSent: () => void;
}): ReactNode {
  const [draft, setDraft] = useState(() => draftOf(fieldIds));
  const [chosenSeconds, setTtlSeconds] = useState<number>();
  const [tried, setTried] = useState(false);
  const unlocked = dataset.fields.filter(({ locked }) => !locked);
  const { slice, problem } = readDraft(draft, unlocked);
  const atOnceSeconds = useLongestFromEnvelope(dataset.id, slice);
  const ttlSeconds = chosenSeconds ?? Math.min(DEFAULT_GRANT_SECONDS, atOnceSeconds || Infinity);
  const isAtOnce = ttlSeconds <= atOnceSeconds;
  const create = useMutation(
    useTRPC().requests.create.mutationOptions({
      ...showsOwnError,
      onSuccess() {
        toast.success(isAtOnce ? "Approved by an envelope" : `Request sent to ${dataset.owner.name}`);
        onSent();
      },
    }),
  );
  return (
    <Form
      onSubmit={(text) => {
        setTried(true);
        if (slice) create.mutate({ datasetId: dataset.id, ...slice, ttlSeconds, reason: text("reason") });
      }}
    >
      <SliceEditor
        dataset={dataset}
        offered={dataset.fields.filter(({ access }) => access !== "readable")}
        draft={draft}
        onChange={setDraft}
      />
      <DurationPicker seconds={ttlSeconds} onChange={setTtlSeconds} />
      <Field
        label="Reason"
        hint={
          isAtOnce
            ? "This lies inside an envelope, so it is approved at once."
            : `${dataset.owner.name} reads this, and decides.`
        }
      >
        <Textarea name="reason" rows={2} maxLength={1000} placeholder="What you need it for" />
      </Field>
      <FormError error={tried && problem ? { message: problem } : create.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending}>
          Send request
        </Button>
      </DialogActions>
    </Form>
  );
}

/** Asks a dataset's owner for access. `fieldIds` start out ticked, less any that are locked. */
export function RequestDialog({
  datasetId,
  fieldIds,
  open,
  onOpenChange,
}: {
  datasetId: string;
  fieldIds: readonly string[];
  open: boolean;
  onOpenChange: (open: boolean) => void;
}): ReactNode {
  const query = useQuery(useTRPC().datasets.get.queryOptions({ datasetId }, { enabled: open }));
  return (
    <Dialog
      size="lg"
      title={query.data ? `Request access to ${query.data.name}` : "Request access"}
      description="Ask for only the fields and rows that you need. A locked field cannot be requested."
      open={open}
      onOpenChange={onOpenChange}
    >
      <Loaded query={query}>
        {(dataset) => <RequestForm dataset={dataset} fieldIds={fieldIds} onSent={() => onOpenChange(false)} />}
      </Loaded>
    </Dialog>
  );
}
