import { useMutation } from "@tanstack/react-query";
import { Check, SlidersHorizontal, Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { expiryAfter, type GrantTerms } from "@/lib/tokens/grant-terms";
import { showsOwnError } from "../api/query-client";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { TermsSummary } from "../signing/terms-summary";
import { useNow } from "../signing/use-now";
import { useOwnerKey } from "../signing/use-owner-key";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Checkbox } from "../ui/checkbox";
import { Fact, Facts } from "../ui/facts";
import { FormError } from "../ui/form";
import { type AccessRequest, askedFieldIds } from "./access-request";
import { DenyButton } from "./deny-button";
import { describeDuration } from "../ui/describe-duration";
import { DurationPicker } from "./duration-picker";
import { ExposurePreview } from "./exposure-preview";
import { JoinedRequests } from "./joined-requests";
import { readApproval } from "./read-approval";
import { AskedFacts, ContextFacts } from "./request-facts";
import { draftOf, type SliceDraft } from "./slice-draft";
import { SliceEditor } from "./slice-editor";

/** The owner's answer to a request that they can approve, as it stands or narrowed first. */
export function Decision({ request }: { request: AccessRequest }): ReactNode {
  const { id: requestId, asker, dataset, needsGrant, model } = request;
  const { workspace } = useWorkspace();
  const client = useTRPCClient();
  const key = useOwnerKey();
  const now = useNow();
  const [adjusted, setAdjusted] = useState<SliceDraft>();
  const [seconds, setSeconds] = useState(request.ttlSeconds);
  const [allowsModel, setAllowsModel] = useState(true);

  const { slice, problem } = readApproval(request, adjusted);
  const parties = { workspaceId: workspace.id, datasetId: dataset.id, holderId: asker.id };
  const terms = needsGrant && slice ? { ...parties, ...slice, expiresAt: expiryAfter(seconds, now) } : undefined;

  const approve = useMutation({
    ...showsOwnError,
    async mutationFn(shown: GrantTerms | undefined) {
      const grant = shown && (await key.unlockFor(dataset, [shown]))?.sign(shown);
      if (shown && !grant) return false;
      await client.requests.approve.mutate({ requestId, grant, model: model && allowsModel ? model : undefined });
      toast.success(`Approved ${asker.name}’s request`);
      return true;
    },
  });
  const toggleAdjusting = (): void => {
    setAdjusted(adjusted ? undefined : draftOf(askedFieldIds(request), request.scope ?? []));
    setSeconds(request.ttlSeconds);
  };

  return (
    <>
      <Facts>
        <ContextFacts request={request} />
        {adjusted ? (
          <AskedFacts request={request} />
        ) : (
          needsGrant && <Fact name="Duration">{describeDuration(seconds)}</Fact>
        )}
      </Facts>
      <JoinedRequests request={request} />
      {needsGrant && !request.scope && (
        <Callout tone="warning">
          The rows that were asked for come from something that you may not see, so this counts as a request for all
          rows. Adjust it to give fewer.
        </Callout>
      )}
      {adjusted && (
        <div className="flex flex-col gap-4 border-t pt-4">
          <SliceEditor
            dataset={dataset}
            offered={dataset.fields.filter(({ id }) => askedFieldIds(request).includes(id))}
            draft={adjusted}
            onChange={setAdjusted}
          />
          <DurationPicker seconds={seconds} maxSeconds={request.ttlSeconds} onChange={setSeconds} />
        </div>
      )}
      {terms && <TermsSummary terms={[terms]} dataset={dataset} />}
      {needsGrant && slice && <ExposurePreview request={request} slice={slice} />}
      {problem && <Callout>{problem}</Callout>}
      {model && (
        <Checkbox
          label={`Allow ${dataset.name} to be sent to ${model.provider}`}
          hint="This holds for everyone’s runs on that model, each within their own grants, and never for locked fields."
          checked={allowsModel}
          disabled={!needsGrant}
          onCheckedChange={setAllowsModel}
        />
      )}
      <FormError error={approve.error} />
      <div className="flex flex-wrap justify-end gap-2">
        {needsGrant && (
          <Button
            variant="ghost"
            icon={adjusted ? Undo2 : SlidersHorizontal}
            className="mr-auto -ml-2"
            onClick={toggleAdjusting}
          >
            {adjusted ? "As asked" : "Adjust"}
          </Button>
        )}
        <DenyButton request={request} />
        <Button
          variant="primary"
          icon={Check}
          disabled={!slice}
          pending={approve.isPending || approve.data}
          onClick={() => approve.mutate(terms)}
        >
          Approve
        </Button>
      </div>
      {key.prompt}
    </>
  );
}
