"use client";

import { useQuery } from "@tanstack/react-query";
import { Database, FileUp } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader } from "../ui/page";
import { Tabs } from "../ui/tabs";
import { DatasetGrants } from "./access/dataset-grants";
import { Envelopes } from "./access/envelopes";
import { GrantDialog } from "./access/grant-dialog";
import { HandOverSection } from "./access/hand-over-section";
import { Newcomers } from "./access/newcomers";
import { RecentReads } from "./access/recent-reads";
import { RootKeySection } from "./access/root-key-section";
import { counted, type Dataset } from "./dataset";
import { DatasetDestinations } from "./dataset-destinations";
import { DatasetFields } from "./dataset-fields";
import { DatasetRows } from "./dataset-rows";
import { DeleteSection } from "./delete-section";
import { DatasetSource } from "./outside/dataset-source";
import { OwnerLeft } from "./owner-left";

const OwnerKeySection = dynamic(async () => (await import("../signing/owner-key-section")).OwnerKeySection, {
  ssr: false,
});

function tab(label: string, content: ReactNode): { value: string; label: string; content: ReactNode } {
  return { value: label, label, content: <div className="max-w-3xl">{content}</div> };
}

function DatasetView({ dataset }: { dataset: Dataset }): ReactNode {
  const { href } = useWorkspace();
  const { id, name, owner, fields, isMine, isLive } = dataset;
  const settings = (
    <>
      <OwnerKeySection />
      <RootKeySection dataset={dataset} />
      <HandOverSection dataset={dataset} />
      <DeleteSection dataset={dataset} />
    </>
  );
  return (
    <>
      <PageHeader
        title={name}
        back={{ href: href("datasets"), label: "Datasets" }}
        description={`Owned by ${isMine ? "you" : owner.name} · ${counted(fields.length, "field")}${isLive ? " · Live from Postgres" : ""}`}
        actions={
          isMine && (
            <>
              {!isLive && (
                <ButtonLink href={href(`datasets/${id}/update`)} icon={FileUp}>
                  Replace or append
                </ButtonLink>
              )}
              <GrantDialog dataset={dataset} />
            </>
          )
        }
      />
      {dataset.ownerHasLeft && <OwnerLeft dataset={dataset} />}
      <Tabs
        // A handover changes which tabs there are.
        key={owner.id}
        label="Parts of this dataset"
        tabs={[
          { value: "Rows", label: "Rows", content: <DatasetRows dataset={dataset} /> },
          tab("Fields", <DatasetFields dataset={dataset} />),
          tab(
            "Grants",
            <>
              {isMine && <Newcomers dataset={dataset} />}
              <DatasetGrants dataset={dataset} />
              <Envelopes dataset={dataset} />
              {isMine && <RecentReads dataset={dataset} />}
            </>,
          ),
          ...(isMine && isLive ? [tab("Source", <DatasetSource dataset={dataset} />)] : []),
          ...(isMine ? [tab("Destinations", <DatasetDestinations datasetId={id} />), tab("Settings", settings)] : []),
        ]}
      />
    </>
  );
}

export function DatasetPage({ datasetId }: { datasetId: string }): ReactNode {
  const { href } = useWorkspace();
  const query = useQuery(useTRPC().datasets.get.queryOptions({ datasetId }));
  const code = errorCode(query.error);
  return (
    <Page wide>
      {code === "not_found" || code === "invalid_input" ? (
        <EmptyState
          icon={Database}
          title="This dataset does not exist"
          action={<ButtonLink href={href("datasets")}>See all datasets</ButtonLink>}
        >
          It may have been deleted.
        </EmptyState>
      ) : (
        <Loaded query={query}>{(dataset) => <DatasetView dataset={dataset} />}</Loaded>
      )}
    </Page>
  );
}
