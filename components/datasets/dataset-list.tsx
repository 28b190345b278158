"use client";

import { useQuery } from "@tanstack/react-query";
import { Database, Plug, Table2, Upload } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader } from "../ui/page";
import { counted, type Dataset, isReadable } from "./dataset";

function describeAccess({ hasGrant, fields }: Dataset): string {
  if (!hasGrant) return "No access";
  const readable = fields.filter(isReadable).length;
  const which = readable === fields.length ? "All fields" : `${readable} of ${counted(fields.length, "field")}`;
  return fields.some(({ access }) => access === "some_rows") ? `${which}, some rows` : which;
}

function DatasetRow({ dataset }: { dataset: Dataset }): ReactNode {
  const { href } = useWorkspace();
  const { id, name, owner, fields, isMine, isLive } = dataset;
  const locked = fields.filter((field) => field.locked).length;
  return (
    <li>
      <Link href={href(`datasets/${id}`)} className="flex items-center gap-3 rounded-md px-4 py-3 hover:bg-hover">
        <Table2 className="text-muted" />
        <div className="min-w-0 grow">
          <div className="truncate font-medium">{name}</div>
          <div className="text-[13px] text-muted">
            {isLive && "Live · "}
            {!isMine && `Owned by ${owner.name}${dataset.ownerHasLeft ? ", who has left" : ""} · `}
            {counted(fields.length, "field")}
            {locked > 0 && `, ${locked} locked`}
          </div>
        </div>
        <Badge tone={isMine ? "accent" : "neutral"}>{isMine ? "Yours" : describeAccess(dataset)}</Badge>
      </Link>
    </li>
  );
}

export function DatasetList(): ReactNode {
  const { href } = useWorkspace();
  const query = useQuery(useTRPC().datasets.list.queryOptions());
  const add = (
    <div className="flex flex-wrap justify-center gap-2">
      <ButtonLink href={href("datasets/connect")} icon={Plug}>
        Connect Postgres
      </ButtonLink>
      <ButtonLink href={href("datasets/new")} variant="primary" icon={Upload}>
        Upload a dataset
      </ButtonLink>
    </div>
  );
  return (
    <Page>
      <PageHeader
        title="Datasets"
        description="Every member sees the names of the fields. Values are read only under a grant from the owner."
        actions={query.data?.length !== 0 && add}
      />
      <Loaded query={query}>
        {(datasets) =>
          datasets.length === 0 ? (
            <EmptyState icon={Database} title="No datasets yet" action={add}>
              Upload a CSV, Excel or JSON file, or connect a Postgres table. Lock its sensitive fields, and choose who
              reads the rest.
            </EmptyState>
          ) : (
            <List>
              {datasets.map((dataset) => (
                <DatasetRow key={dataset.id} dataset={dataset} />
              ))}
            </List>
          )
        }
      </Loaded>
    </Page>
  );
}
