import { fieldNamed } from "@/lib/data/field-names";
import { type FindValues, type FoundValues, looseKey } from "@/lib/data/tool-schemas";
import { join, type Label } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import type { Destination } from "../../access/allowances";
import type { LiveGrant } from "../../access/live-grants";
import { inWorkspace } from "../../platform/database";
import { type DatasetReader, openDataset, permitPlans } from "./dataset-reader";
import { executePlan } from "./execute-plan";
import { type Plan, planQuery } from "./plan-query";
import { fieldOutput, type Test } from "./resolve-query";

const MAX_VALUES_PER_FIELD = 200;

function planDistinct({ dataset, grants }: DatasetReader, test: Test): Plan<LiveGrant> | undefined {
  const { field } = test;
  const query = {
    outputs: [fieldOutput(field)],
    tests: [test],
    groupBy: [field],
    orderBy: [],
    limit: MAX_VALUES_PER_FIELD,
    offset: 0,
  };
  const planned = planQuery(dataset.id, query, grants);
  return planned.allowed ? planned.plan : undefined;
}

/** Finds the readable text values that the terms spell. Only the fields that matched, on the rows that did, label the result. */
export async function findValues(
  { dataset: name, terms, fields }: FindValues,
  destination: Destination | null,
): Promise<Labelled<FoundValues>> {
  const keys = [...new Set(terms.map(looseKey))].filter(Boolean);
  const { reader, searches } = await inWorkspace(async (db) => {
    const reader = await openDataset(db, name, destination);
    const chosen = fields?.map((field) => fieldNamed(reader.dataset, field)) ?? reader.dataset.fields;
    const searches = [...new Set(chosen)].flatMap((field) => {
      const plan = field.type === "text" && planDistinct(reader, { field, op: "loosely_in", values: keys });
      return plan ? { field, plan } : [];
    });
    if (searches.length > 0)
      permitPlans(
        db,
        reader.dataset,
        searches.map(({ plan }) => plan),
      );
    return { reader, searches };
  });

  const matches: FoundValues["matches"] = [];
  const labels: Label[] = [];
  for (const { field, plan } of searches) {
    const values = (await executePlan(reader.dataset, plan)).rows.map(([value]) => String(value));
    // That a named field lacks a value is news about that field.
    if (values.length === 0 && fields) labels.push(plan.label);
    if (values.length === 0) continue;
    labels.push((planDistinct(reader, { field, op: "in", values }) ?? plan).label);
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
