import { MAX_CONDITIONS } from "@/lib/data/scope";
import type { Field } from "@/lib/data/values";
import { type Slice, slicesHold } from "@/lib/labels/label";
import { type Display, layOut } from "@/lib/live-blocks/display";
import type { Gap, Outlook } from "@/lib/live-blocks/live-view";
import type { DatasetRecord } from "../access/dataset-record";
import type { Reading } from "../datasets/query/guarded-query";
import { planQuery } from "../datasets/query/plan-query";
import { decidingFields } from "../datasets/query/resolved-query";
import { whereScope } from "../datasets/query/where-scope";
import { shapeOf, usedFields } from "./bound-query";

function gapOf({ id, name, owner }: DatasetRecord, lacking: Field[], rowsLimited: boolean): Gap {
  const names = (locked: boolean): string[] => lacking.flatMap((field) => (field.locked === locked ? field.name : []));
  return { datasetId: id, dataset: name, owner: owner.name, withheld: names(false), locked: names(true), rowsLimited };
}

/** Plans the query and reads nothing. */
export function outlookOf({ readers, query }: Reading, display: Display): Outlook {
  const planned = planQuery(readers, query);
  const gaps = planned.allowed
    ? planned.plan.sources
        .filter(({ withheld, limited, rowsLimited }) => rowsLimited || withheld.length + limited.length > 0)
        .map(({ dataset, withheld, limited, rowsLimited }) =>
          gapOf(dataset, withheld, rowsLimited || limited.length > 0),
        )
    : planned.refusals.map(({ reader, missing }) => gapOf(reader.dataset, missing, false));
  return { layout: layOut(display, shapeOf(query)), runs: planned.allowed, gaps };
}

/** Whether the slices hold all of `wanted`: its fields over its scope, or those rows when it names no field. */
export function holdAll(slices: readonly Slice[], { datasetId, fieldIds, scope }: Slice): boolean {
  return (fieldIds.length > 0 ? fieldIds : [null]).every((fieldId) =>
    slicesHold(slices, { kind: "data", datasetId, fieldId, scope }),
  );
}

/**
 * What the reader would have to be granted to see all of the result that a request can reach: the missing fields, over
 * the rows that the query's conditions keep. Nothing when a locked field would keep the result from them anyway (P4).
 */
export function slicesWanted({ readers, query }: Reading): Slice[] {
  const deniedByLock = readers.some(({ grants }, source) =>
    decidingFields(query, source).some(
      ({ id, locked }) => locked && !grants.some(({ fieldIds }) => fieldIds.includes(id)),
    ),
  );
  if (deniedByLock) return [];
  return readers.flatMap(({ dataset: { id: datasetId }, grants }, source) => {
    const used = usedFields(query, source);
    const unlocked = used.filter(({ locked }) => !locked).map(({ id }) => id);
    if (unlocked.length === 0 && used.length > 0) return [];
    const scope = whereScope(query.tests, source)
      .filter(({ field }) => unlocked.includes(field))
      .slice(0, MAX_CONDITIONS);
    if (holdAll(grants, { datasetId, fieldIds: unlocked, scope })) return [];
    return {
      datasetId,
      scope,
      fieldIds: unlocked.filter((id) => !holdAll(grants, { datasetId, fieldIds: [id], scope })),
    };
  });
}
