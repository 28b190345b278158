import { useMutation, useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { REMADE_WARNING } from "@/lib/data/outside-connection";
import { expiryAfter, OWNER_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../../api/query-client";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Form, FormError } from "../../ui/form";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import type { Dataset } from "../dataset";
import { UpdateSummary } from "../upload/update-summary";
import { FieldLocks } from "./field-locks";
import { SurveyNotes } from "./survey-notes";

function SignRefresh({
  dataset: before,
  refresh: { plan, isRemade, fingerprint },
}: {
  dataset: Dataset;
  refresh: Outputs["outside"]["previewRefresh"];
}): ReactNode {
  const { workspace, me } = useWorkspace();
  const [client, key] = [useTRPCClient(), useOwnerKey()];
  const [chosen, setChosen] = useState<string[]>([]);
  const [expiresAt] = useState(() => expiryAfter(OWNER_GRANT_SECONDS));

  const added = plan.fields.filter(({ change }) => change === "new");
  const fields = plan.fields.map((field) => ({ ...field, locked: field.locked || chosen.includes(field.id) }));
  const [dataset, datasetId] = [{ ...before, fields }, before.id];
  const fieldIds = fields.map(({ id }) => id);
  const terms = { workspaceId: workspace.id, datasetId, holderId: me.id, fieldIds, scope: [], expiresAt };

  const save = useMutation({
    ...showsOwnError,
    async mutationFn() {
      const signer = await key.unlockFor(dataset, [terms]);
      if (!signer) return false;
      const lock = added.filter(({ id }) => chosen.includes(id)).map(({ name }) => name);
      const grant = signer.sign(terms);
      await client.outside.refresh.mutate({ datasetId, version: plan.version, fingerprint, lock, grant });
      toast.success(`Refreshed the fields of ${dataset.name}`);
      return true;
    },
  });

  return (
    <>
      <Form onSubmit={() => save.mutate()}>
        <Callout tone="warning">{isRemade ? REMADE_WARNING : "The table’s columns have changed."}</Callout>
        <UpdateSummary plan={{ ...plan, fields }} isLive />
        {added.length > 0 && <FieldLocks fields={added} chosen={chosen} onChange={setChosen} />}
        <TermsSummary terms={[terms]} dataset={dataset} />
        <FormError error={save.error} />
        <div className="flex justify-end">
          <Button type="submit" variant="primary" pending={save.isPending || save.data === true}>
            Refresh fields
          </Button>
        </div>
      </Form>
      {key.prompt}
    </>
  );
}

/** Compares a live dataset's fields with its table's columns, and offers to follow them. */
export function RefreshFields({ dataset }: { dataset: Dataset }): ReactNode {
  const client = useTRPCClient();
  const query = useQuery({
    // Under `outside`, so that it is asked again when the dataset or its password changes.
    queryKey: [...useTRPC().outside.pathKey(), dataset.id],
    queryFn: () => client.outside.previewRefresh.mutate({ datasetId: dataset.id }),
    gcTime: 0,
    retry: false,
  });
  return (
    <Section
      title="Columns"
      description="A column that is new, renamed or retyped becomes a field only when you refresh."
      actions={
        <Button icon={RefreshCw} pending={query.isFetching} onClick={() => void query.refetch()}>
          Check again
        </Button>
      }
    >
      <Loaded query={query}>
        {(refresh) => (
          <div className="flex flex-col gap-4">
            {refresh.isNeeded ? (
              <SignRefresh key={`${refresh.fingerprint} ${refresh.plan.version}`} dataset={dataset} refresh={refresh} />
            ) : (
              <Callout tone="success">The connection works, and the fields match the table.</Callout>
            )}
            <SurveyNotes warnings={refresh.warnings} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}
