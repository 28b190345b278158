import type { Notice } from "@/lib/blocks/block-content";
import { listNames } from "@/lib/data/field-names";
import { datasetsOf, type Query, type QueryResult } from "@/lib/data/query";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { Labelled } from "@/lib/labels/labelled";
import type { Destination } from "../../access/allowances";
import { clearanceFor } from "../../access/clearance";
import type { DatasetRecord } from "../../access/dataset-record";
import { Refusal } from "../../gate/tool-result";
import { record, unlessInRun } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { type Db, inWorkspace } from "../../platform/database";
import { logFailure } from "../../platform/log";
import { type ByRowNumber, byRowNumber } from "./by-row-number";
import { type DatasetReader, openDataset, permitPlans } from "./dataset-reader";
import { executePlan } from "./execute-plan";
import { planQuery, type SourcePlan } from "./plan-query";
import { resolveQuery } from "./resolve-query";
import type { ResolvedQuery } from "./resolved-query";

function notice(kind: Notice["kind"], dataset: DatasetRecord, fields: Field[]): Notice {
  return { kind, datasetId: dataset.id, dataset: dataset.name, fields: fields.map(({ id, name }) => ({ id, name })) };
}

/** Locked fields are told apart, since no request can be offered for them (P4). */
export function withheldNotices(dataset: DatasetRecord, fields: Field[]): Notice[] {
  const notices = [
    notice(
      "withheld",
      dataset,
      fields.filter(({ locked }) => !locked),
    ),
    notice(
      "locked",
      dataset,
      fields.filter(({ locked }) => locked),
    ),
  ];
  return notices.filter((each) => each.fields.length > 0);
}

function noticesOf({ dataset, withheld, limited, rowsLimited }: SourcePlan<unknown>): Notice[] {
  const rest = notice(
    "rows_limited",
    dataset,
    limited.filter(({ locked }) => !locked),
  );
  return [...withheldNotices(dataset, withheld), ...(rowsLimited || limited.length > 0 ? [rest] : [])];
}

function explain({ dataset, reach }: DatasetReader, missing: Field[]): string {
  const locked = missing.filter((field) => field.locked);
  const what = missing.length > 0 ? `${listNames(missing)} in "${dataset.name}"` : `the rows of "${dataset.name}"`;
  const cause =
    reach === "none" ? `"${dataset.name}" is not allowed for this agent's model.` : `You may not read ${what}.`;
  const request = `Access can be requested from ${dataset.owner.name}`;
  const remedy =
    locked.length === 0
      ? `${request}.`
      : `${locked.length < missing.length ? `${request}, but ` : ""}${listNames(locked)} ${locked.length === 1 ? "is" : "are"} locked and cannot be requested.`;
  return `${cause} ${remedy}`;
}

function denial(refusals: { reader: DatasetReader; missing: Field[] }[]): Refusal {
  const message = [...new Set(refusals.map(({ reader, missing }) => explain(reader, missing)))].join(" ");
  return new Refusal(
    "access_denied",
    message,
    refusals.flatMap(({ reader, missing }) => withheldNotices(reader.dataset, missing)),
  );
}

/** A query, and the current actor's authority over each of its datasets. */
export interface Reading {
  readers: DatasetReader[];
  query: ResolvedQuery;
}

interface ReadOptions {
  /** Whether an outside database may see the values in the query's conditions. */
  sendsValues: boolean;
  /** A model wrote the query outside this call, so the journal leaves out its fields, as it does in a run. */
  byModel?: boolean;
  by?: ByRowNumber;
}

/** The one way to a dataset's cells, for the current actor. */
export async function guardedRead(
  open: (db: Db) => Promise<Reading>,
  { sendsValues, byModel = false, by }: ReadOptions,
): Promise<{ result: Labelled<QueryResult>; notices: Notice[] }> {
  const planned = await inWorkspace(async (db) => {
    const { readers, query } = await open(db);
    const planned = planQuery(readers, query);
    if (planned.allowed) {
      for (const source of planned.plan.sources) permitPlans(db, source.dataset, [source], byModel);
      return planned.plan;
    }
    for (const { reader, missing } of planned.refusals) {
      record(db, {
        type: "query.denied",
        datasetId: reader.dataset.id,
        ...(!byModel && unlessInRun({ fieldIds: missing.map(({ id }) => id) })),
      });
    }
    return denial(planned.refusals);
  });
  if (planned instanceof Refusal) throw planned;
  const result = await executePlan(by ? byRowNumber(planned, by) : planned, { sendsValues }).catch((error: unknown) => {
    if (error instanceof CarrelError) throw new Refusal(error.code, error.message, [], planned.label);
    logFailure("reading a dataset", error);
    throw new Refusal("internal", "The query failed on the server. Its log says where.", [], planned.label);
  });
  return { result: new Labelled(result, planned.label), notices: planned.sources.flatMap(noticesOf) };
}

/** A query that names its datasets. `destination` is where the result will be sent. */
export function guardedQuery(
  query: Query,
  destination: Destination | null,
  by?: ByRowNumber,
): ReturnType<typeof guardedRead> {
  const open = async (db: Db): Promise<Reading> => {
    const readers: DatasetReader[] = [];
    for (const name of datasetsOf(query)) readers.push(await openDataset(db, name, destination));
    const datasets = readers.map(({ dataset }) => dataset);
    return { readers, query: resolveQuery(datasets, query) };
  };
  // A model can put whatever its run has read into a condition (P6).
  return guardedRead(open, { sendsValues: destination === null, by });
}

/** A person's own query. They are a reader like any other, so a grant revoked while it ran keeps the result from them. */
export async function queryAsPerson(query: Query, by?: ByRowNumber): Promise<QueryResult> {
  const { result } = await guardedQuery(query, null, by);
  const opened = result.openFor(await inWorkspace((db) => clearanceFor(db, currentMember().personId, [result.label])));
  if (!opened) throw new CarrelError("access_denied", "Your access changed while the query ran.");
  return opened;
}
