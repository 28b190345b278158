import type { Notice } from "@/lib/blocks/block-content";
import { listNames } from "@/lib/data/field-names";
import type { Query, QueryResult } from "@/lib/data/query";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { Labelled } from "@/lib/labels/labelled";
import type { Destination } from "../../access/allowances";
import { clearanceFor } from "../../access/clearance";
import type { DatasetRecord } from "../../access/dataset-record";
import { Refusal } from "../../gate/tool";
import { record, unlessInRun } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { type DatasetReader, openDataset, permitPlans } from "./dataset-reader";
import { executePlan } from "./execute-plan";
import { planQuery } from "./plan-query";
import { resolveQuery } from "./resolve-query";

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

function denial({ dataset, reach }: DatasetReader, missing: Field[]): Refusal {
  const locked = missing.filter((field) => field.locked);
  const what = missing.length > 0 ? `${listNames(missing)} in "${dataset.name}"` : `the rows of "${dataset.name}"`;
  const cause =
    reach === "none" ? `"${dataset.name}" is not allowed for this agent's model.` : `You may not read ${what}.`;
  const request = `Access can be requested from ${dataset.owner.name}`;
  const remedy =
    locked.length === 0
      ? `${request}.`
      : `${locked.length < missing.length ? `${request}, but ` : ""}${listNames(locked)} ${locked.length === 1 ? "is" : "are"} locked and cannot be requested.`;
  return new Refusal("access_denied", `${cause} ${remedy}`, withheldNotices(dataset, missing));
}

/** The one way to a dataset's cells, for the current actor. `destination` is where the result will be sent. */
export async function guardedQuery(
  query: Query,
  destination: Destination | null,
): Promise<{ result: Labelled<QueryResult>; notices: Notice[] }> {
  const { reader, planned } = await inWorkspace(async (db) => {
    const reader = await openDataset(db, query.from, destination);
    const { dataset, grants } = reader;
    const planned = planQuery(dataset.id, resolveQuery(dataset, query), grants);
    if (planned.allowed) permitPlans(db, dataset, [planned.plan]);
    else
      record(db, {
        type: "query.denied",
        datasetId: dataset.id,
        ...unlessInRun({ fieldIds: planned.missing.map(({ id }) => id) }),
      });
    return { reader, planned };
  });
  if (!planned.allowed) throw denial(reader, planned.missing);
  const { plan } = planned;
  const limited = plan.rowsLimited || plan.limited.length > 0;
  return {
    result: new Labelled(await executePlan(reader.dataset, plan), plan.label),
    notices: [
      ...withheldNotices(reader.dataset, plan.withheld),
      ...(limited
        ? [
            notice(
              "rows_limited",
              reader.dataset,
              plan.limited.filter(({ locked }) => !locked),
            ),
          ]
        : []),
    ],
  };
}

/** A person's own query. They are a reader like any other, so a grant revoked while it ran keeps the result from them. */
export async function queryAsPerson(query: Query): Promise<QueryResult> {
  const { result } = await guardedQuery(query, null);
  const opened = result.openFor(await inWorkspace((db) => clearanceFor(db, currentMember().personId, [result.label])));
  if (!opened) throw new CarrelError("access_denied", "Your access changed while the query ran.");
  return opened;
}
