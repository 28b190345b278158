import { fieldNamed } from "@/lib/data/field-names";
import { type FindValues, type FoundValues, looseKey } from "@/lib/data/tool-schemas";
import type { Field } from "@/lib/data/values";
import { join, type Label } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import type { Destination } from "../../access/allowances";
import type { DatasetRecord } from "../../access/dataset-record";
import type { LiveGrant } from "../../access/live-grants";
import { inWorkspace } from "../../platform/database";
import { TooMuchToCopy } from "../outside/read-live";
import { type DatasetReader, openDataset, permitPlans } from "./dataset-reader";
import { executePlan } from "./execute-plan";
import { type Plan, planQuery } from "./plan-query";
import { type Comparison, fieldValue } from "./resolved-query";

const MAX_VALUES_PER_FIELD = 200;

function planDistinct(
  reader: DatasetReader,
  field: Field,
  op: Comparison["op"],
  values: string[],
): Plan<LiveGrant> | undefined {
  const value = fieldValue(0, field);
  const planned = planQuery([reader], {
    joins: [],
    outputs: [{ name: field.name, value }],
    tests: [{ kind: "comparison", subject: value, op, values }],
    groupBy: [value],
    having: [],
    orderBy: [],
    limit: MAX_VALUES_PER_FIELD,
    offset: 0,
  });
  return planned.allowed ? planned.plan : undefined;
}

export function searchedFields(dataset: DatasetRecord, names: string[] | undefined): Field[] {
  const chosen = names?.map((name) => fieldNamed(dataset, name)) ?? dataset.fields;
  return [...new Set(chosen)].filter(({ type }) => type === "text");
}

/** Finds the readable text values that the terms spell. Only the fields that matched, on the rows that did, label the result. */
export async function findValues(
  { dataset: name, terms, fields }: FindValues,
  destination: Destination | null,
): Promise<Labelled<FoundValues>> {
  const keys = [...new Set(terms.map(looseKey))].filter(Boolean);
  const { reader, searches } = await inWorkspace(async (db) => {
    const reader = await openDataset(db, name, destination);
    const searches = searchedFields(reader.dataset, fields).flatMap((field) => {
      const plan = planDistinct(reader, field, "loosely_in", keys);
      return plan ? { field, plan } : [];
    });
    if (searches.length > 0)
      permitPlans(
        db,
        reader.dataset,
        searches.flatMap(({ plan }) => plan.sources),
      );
    return { reader, searches };
  });

  const matches: FoundValues["matches"] = [];
  const labels: Label[] = [];
  for (const { field, plan } of searches) {
    // One live field with too many values must not keep the others from being searched.
    const { rows } = await executePlan(plan).catch((error: unknown) => {
      if (error instanceof TooMuchToCopy && !fields) return { rows: [] };
      throw error;
    });
    const values = rows.map(([value]) => String(value));
    // That a named field lacks a value is news about that field.
    if (values.length === 0 && fields) labels.push(plan.label);
    if (values.length === 0) continue;
    labels.push((planDistinct(reader, field, "in", values) ?? plan).label);
    for (const value of values) {
      matches.push(
        ...terms
          .filter((term) => looseKey(term) === looseKey(value))
          .map((term) => ({ term, field: field.name, value })),
      );
    }
  }
  return new Labelled({ matches }, join(...labels));
}
