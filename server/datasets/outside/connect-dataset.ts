import { z } from "zod";
import { type Connection, connectionSchema, type Relation, relationSchema } from "@/lib/data/outside-connection";
import type { Column } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../../platform/actor";
import { inWorkspace, isUniqueViolation } from "../../platform/database";
import { newLiveName } from "../dataset-table";
import { nameColumns, tidy } from "../files/column-names";
import { suggestLock } from "../files/suggest-lock";
import { firstFields, nameTaken, newDatasetSchema, publishDataset } from "../import-dataset";
import { storeUpload } from "../uploads";
import { listRelations } from "./catalog";
import { storedCredentials } from "./outside-table";
import { readOutside } from "./read-outside";
import { checkUnchanged, type Survey, surveyColumns } from "./survey-columns";

export const liveSourceSchema = z.object({ connection: connectionSchema, relation: relationSchema });

export const newLiveDatasetSchema = newDatasetSchema
  .pick({ name: true, lock: true, rootPublicKey: true, grant: true })
  .extend({ ...liveSourceSchema.shape, datasetId: z.uuid(), fingerprint: z.string().max(64) });

interface LivePreview {
  /** The id that the dataset will have, from which its root key is derived. */
  datasetId: string;
  fingerprint: string;
  columns: (Column & { outsideType: string; suggestLock: boolean })[];
  warnings: string[];
}

export function listOutsideTables(connection: Connection): ReturnType<typeof listRelations> {
  return readOutside(connection, listRelations);
}

function nameFields(survey: Survey): Pick<LivePreview, "columns" | "warnings"> {
  const { names, warnings } = nameColumns(survey.columns.map(({ name }) => tidy(name)));
  const columns = survey.columns.map(({ type, outsideType, ...column }, at) => {
    const name = names[at] ?? column.name;
    return { name, type, outsideType, suggestLock: suggestLock(name, []) };
  });
  return { columns, warnings: [...survey.warnings, ...warnings] };
}

/** Keeps nothing of the connection. An empty upload reserves the id, which the server must choose and use only once. */
export async function previewLive(connection: Connection, relation: Relation): Promise<LivePreview> {
  const survey = await surveyColumns(connection, relation);
  const { uploadId: datasetId } = await storeUpload("", []);
  return { datasetId, fingerprint: survey.fingerprint, ...nameFields(survey) };
}

export async function connectDataset({
  datasetId: id,
  connection,
  relation,
  fingerprint,
  ...dataset
}: z.infer<typeof newLiveDatasetSchema>): Promise<{ id: string; warnings: string[] }> {
  const reserved = { id, personId: currentMember().personId };
  if ((await inWorkspace((db) => db.upload.count({ where: reserved }))) === 0) {
    throw new CarrelError("not_found", "That preview has expired or been used. Choose the table again.");
  }
  const survey = await surveyColumns(connection, relation);
  checkUnchanged(survey, fingerprint);
  const { columns, warnings } = nameFields(survey);
  const fields = firstFields(columns, dataset);
  const links = survey.columns.map(({ name, number }, at) => ({ fieldId: fields[at]?.id, name, number }));
  const { host, port, database, user } = connection;
  const outside = { host, port, database, user, ...storedCredentials(id, connection), ...relation, oid: survey.oid };
  await inWorkspace(async (db) => {
    await publishDataset(db, { ...dataset, id, fields, tableName: newLiveName() });
    await db.outsideTable.create({ data: { datasetId: id, ...outside, links } });
  }).catch((error: unknown) => {
    throw isUniqueViolation(error) ? nameTaken(dataset.name) : error;
  });
  return { id, warnings };
}
