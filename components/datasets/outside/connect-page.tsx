"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type Connection, relationName } from "@/lib/data/outside-connection";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { FormError } from "../../ui/form";
import { Select } from "../../ui/input";
import { Page, PageHeader, Section } from "../../ui/page";
import { Skeleton } from "../../ui/skeleton";
import { ConfirmConnect } from "./confirm-connect";
import { ConnectionForm, type Reached } from "./connection-form";

function ChooseTable({ connection, relations, onBack }: Reached & { onBack: () => void }): ReactNode {
  const preview = useMutation(useTRPC().outside.preview.mutationOptions({ ...showsOwnError, gcTime: 0 }));
  const choose = (at: number): void => {
    const relation = relations[at];
    if (relation) preview.mutate({ connection, relation });
  };
  return (
    <>
      <Section
        title="Table or view"
        description={`In ${connection.database} on ${connection.host}, as ${connection.user}.`}
        actions={<Button onClick={onBack}>Change connection</Button>}
      >
        <div className="flex flex-col gap-3">
          {relations.length === 0 ? (
            <Callout>This user may read no table or view there. Grant it SELECT on one, and connect again.</Callout>
          ) : (
            <Select
              aria-label="Table or view"
              className="sm:max-w-sm"
              autoFocus
              defaultValue=""
              onChange={(event) => choose(Number(event.target.value))}
            >
              <option value="" disabled>
                Choose one
              </option>
              {relations.map((relation, at) => (
                <option key={at} value={at}>
                  {relationName(relation)}
                  {relation.kind === "view" && " (view)"}
                </option>
              ))}
            </Select>
          )}
          <FormError error={preview.error} />
          {preview.isPending && <Skeleton />}
        </div>
      </Section>
      {preview.isSuccess && (
        <ConfirmConnect
          key={preview.data.datasetId}
          source={preview.variables}
          preview={preview.data}
          onLookAgain={() => preview.mutate(preview.variables)}
        />
      )}
    </>
  );
}

export function ConnectPage(): ReactNode {
  const { href } = useWorkspace();
  const [step, setStep] = useState<Reached | { connection?: Connection }>({});
  return (
    <Page>
      <PageHeader
        title="Connect a Postgres table"
        back={{ href: href("datasets"), label: "Datasets" }}
        description="Its rows stay where they are, and Carrel only reads them. You will own the dataset, and members see no value until you grant it."
      />
      {"relations" in step ? (
        <ChooseTable {...step} onBack={() => setStep({ connection: step.connection })} />
      ) : (
        <ConnectionForm initial={step.connection} onReached={setStep} />
      )}
    </Page>
  );
}
