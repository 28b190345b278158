import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { fieldIdAt } from "@/lib/data/field-names";
import type { Connection, Relation } from "@/lib/data/outside-connection";
import { expiryAfter, OWNER_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../../api/query-client";
import { useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { TermsSummary } from "../../signing/terms-summary";
import { useOwnerKey } from "../../signing/use-owner-key";
import { Button } from "../../ui/button";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";
import { Section } from "../../ui/page";
import { FieldLocks } from "./field-locks";
import { SurveyNotes } from "./survey-notes";

/** Shows a table's fields, names the dataset and signs its owner's own grant. */
export function ConfirmConnect({
  source,
  preview: { datasetId, fingerprint, columns, warnings },
  onLookAgain,
}: {
  source: { connection: Connection; relation: Relation };
  preview: Outputs["outside"]["preview"];
  onLookAgain: () => void;
}): ReactNode {
  const { workspace, me, href } = useWorkspace();
  const [client, router, key] = [useTRPCClient(), useRouter(), useOwnerKey()];
  const [name, setName] = useState(source.relation.table);
  const [chosen, setChosen] = useState<string[]>([]);
  const [expiresAt] = useState(() => expiryAfter(OWNER_GRANT_SECONDS));

  const offered = columns.map((column, at) => ({ ...column, id: fieldIdAt(at), locked: false }));
  const fields = offered.map((field) => ({ ...field, locked: chosen.includes(field.id) }));
  const dataset = { id: datasetId, name, fields, keyVersion: 1, rootPublicKey: null };
  const fieldIds = fields.map(({ id }) => id);
  const terms = { workspaceId: workspace.id, datasetId, holderId: me.id, fieldIds, scope: [], expiresAt };

  const create = useMutation({
    ...showsOwnError,
    async mutationFn() {
      const signer = await key.unlockFor(dataset, [terms]);
      if (!signer) return false;
      const lock = fields.filter((field) => field.locked).map((field) => field.name);
      const signed = { rootPublicKey: signer.rootPublicKey, grant: signer.sign(terms) };
      await client.outside.connect.mutate({ ...source, datasetId, fingerprint, name, lock, ...signed });
      toast.success(`Connected ${name}`);
      router.replace(href(`datasets/${datasetId}`));
      return true;
    },
  });

  return (
    <>
      <Section title="Fields" description="A locked field cannot be requested. Only you can grant it, directly.">
        <div className="flex flex-col gap-3">
          <SurveyNotes warnings={warnings} />
          <FieldLocks fields={offered} chosen={chosen} onChange={setChosen} />
        </div>
      </Section>
      <Section title="Confirm">
        <Form onSubmit={() => create.mutate()}>
          <Field label="Dataset name" hint="People and agents ask for it by this name.">
            <Input
              className="sm:max-w-sm"
              required
              autoComplete="off"
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
          <TermsSummary terms={[terms]} dataset={dataset} />
          <FormError error={create.error} />
          <div className="flex flex-wrap justify-end gap-2">
            {create.error && <Button onClick={onLookAgain}>Look at the table again</Button>}
            <Button type="submit" variant="primary" pending={create.isPending || create.data === true}>
              Create dataset
            </Button>
          </div>
        </Form>
      </Section>
      {key.prompt}
    </>
  );
}
