import { z } from "zod";
import type { UpdatePlan } from "@/lib/data/dataset-update";
import { fieldNamed } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { holdOwnDataset, loadDataset, requireOwner } from "../../access/dataset-record";
import { inWorkspace } from "../../platform/database";
import { nameColumns, tidy } from "../files/column-names";
import { grantAgainstWidening, WIDER } from "../fit-types";
import { newDatasetSchema } from "../import-dataset";
import { planUpdate, standingGrants } from "../plan-update";
import { checkOwnGrant, publishFields } from "../publish-update";
import { type Links, loadOutsideTable } from "./outside-table";
import { checkUnchanged, type Survey, surveyColumns } from "./survey-columns";

export const refreshSchema = newDatasetSchema
  .pick({ lock: true, grant: true })
  .extend({ datasetId: z.uuid(), version: z.int32(), fingerprint: z.string().max(64) });

interface Refresh {
  plan: UpdatePlan;
  /** Another table has taken the name, so only their names tell which columns are the same. */
  isRemade: boolean;
  isNeeded: boolean;
  fingerprint: string;
  warnings: string[];
}

/** A field stays only while its very column keeps its name and a fitting type. So no other column gets its grants. */
async function planRefresh(datasetId: string): Promise<Refresh & { survey: Survey; links: Links }> {
  const { dataset, grants, outside } = await inWorkspace(async (db) => {
    const dataset = requireOwner(await loadDataset(db, datasetId));
    return { dataset, grants: await standingGrants(db, datasetId), outside: await loadOutsideTable(db, dataset) };
  });
  const survey = await surveyColumns(outside.connection, outside.relation);
  const isRemade = survey.oid !== outside.oid;
  const fieldsById = new Map(dataset.fields.map((field) => [field.id, field]));
  const linked = (test: (link: Links[number]) => boolean): Field[] =>
    outside.links.filter(test).flatMap(({ fieldId }) => fieldsById.get(fieldId) ?? []);

  const kept = survey.columns.map(({ name, number, type }) =>
    linked((link) => link.name === name && (isRemade || link.number === number)).find(
      (field) => field.type === type || (WIDER[field.type] === type && !grantAgainstWidening(field, grants)),
    ),
  );
  const { names } = nameColumns(
    survey.columns.map(({ name }) => tidy(name)),
    kept.flatMap((field, index) => (field ? { index, name: field.name } : [])),
  );
  const columns = survey.columns.map(({ name, type }, at) => ({ name: names[at] ?? name, type }));
  const planned = planUpdate(dataset, grants, columns, "replace", (at) => kept[at]);
  // A locked column that was renamed or retyped must not come back open to requests (P4).
  const wasLocked = survey.columns.map(({ name, number }) =>
    linked((link) => link.name === name || (!isRemade && link.number === number)).some(({ locked }) => locked),
  );
  const fields = planned.fields.map((field, at) => ({ ...field, locked: wasLocked[at] === true }));
  const links = survey.columns.map(({ name, number }, at) => ({ fieldId: fields[at]?.id ?? "", name, number }));
  const isNeeded = isRemade || planned.removed.length > 0 || fields.some(({ change }) => change !== "none");
  const { fingerprint, warnings } = survey;
  return { plan: { ...planned, fields }, isRemade, isNeeded, fingerprint, warnings, survey, links };
}

export async function previewRefresh(datasetId: string): Promise<Refresh> {
  const { plan, isRemade, isNeeded, fingerprint, warnings } = await planRefresh(datasetId);
  return { plan, isRemade, isNeeded, fingerprint, warnings };
}

/** Makes a live dataset's fields those that its table has now, under the rules of replacing. */
export async function refreshFields({
  datasetId,
  version,
  fingerprint,
  lock,
  grant,
}: z.infer<typeof refreshSchema>): Promise<{ id: string; warnings: string[] }> {
  const { plan, survey, links, warnings } = await planRefresh(datasetId);
  checkUnchanged(survey, fingerprint);
  await inWorkspace(async (db) => {
    const before = await holdOwnDataset(db, datasetId);
    checkOwnGrant(before, plan, grant);
    const lockIds = [
      ...lock.map((name) => fieldNamed({ name: before.name, fields: plan.fields }, name)),
      ...plan.fields.filter(({ change, locked }) => change === "new" && locked),
    ].map(({ id }) => id);
    await publishFields(db, before, { type: "dataset.refreshed", plan: { ...plan, version }, lockIds, grant });
    await db.outsideTable.update({ where: { datasetId }, data: { oid: survey.oid, links } });
  });
  return { id: datasetId, warnings };
}
