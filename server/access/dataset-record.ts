import { listNames, named } from "@/lib/data/field-names";
import type { Field } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Prisma } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";

/** All that members may know of a dataset, and where its rows are. */
export interface DatasetRecord {
  id: string;
  name: string;
  owner: PersonView;
  fields: Field[];
  /** Those that a replacement lacked. Old grants, requests and labels still name them. */
  removedFields: Field[];
  /** Rises with each replacement or append. */
  version: number;
  rootPublicKey: string;
  keyVersion: number;
  tableName: string;
}

function viewField({ id, name, type, locked }: Field): Field {
  return { id, name, type, locked };
}

export async function loadDatasets(db: Db, where: Prisma.DatasetWhereInput = {}): Promise<DatasetRecord[]> {
  const rows = await db.dataset.findMany({
    where,
    orderBy: { name: "asc" },
    include: {
      owner: withPerson,
      fields: { orderBy: { position: "asc" } },
    },
  });
  // Fields come by a later statement. After an update between the two they would not be those of the table.
  if (rows.some(({ version, fields }) => fields.some((field) => field.version > version)))
    return loadDatasets(db, where);
  return rows.map(({ id, name, owner, fields: all, version, rootPublicKey, keyVersion, tableName }) => {
    const fields = all.filter(({ removed }) => !removed).map(viewField);
    const removedFields = all.filter(({ removed }) => removed).map(viewField);
    return { id, name, owner: owner.person, fields, removedFields, version, rootPublicKey, keyVersion, tableName };
  });
}

export async function loadDataset(db: Db, id: string): Promise<DatasetRecord> {
  const [dataset] = await loadDatasets(db, { id });
  if (!dataset) throw new CarrelError("not_found", "That dataset does not exist.");
  return dataset;
}

export async function loadDatasetNamed(db: Db, name: string): Promise<DatasetRecord> {
  const all = await db.dataset.findMany({ select: { id: true, name: true }, orderBy: { name: "asc" } });
  return loadDataset(db, named("dataset", all, name).id);
}

/** Every change to a dataset's grants, locks and requests starts here, so that none acts on a stale lock (P4). */
export async function holdDataset(db: Db, id: string): Promise<DatasetRecord> {
  await db.$executeRaw`SELECT FROM "Dataset" WHERE id = ${id} FOR NO KEY UPDATE`;
  return loadDataset(db, id);
}

export async function holdOwnDataset(db: Db, id: string): Promise<DatasetRecord> {
  return requireOwner(await holdDataset(db, id));
}

export function requireOwner(dataset: DatasetRecord): DatasetRecord {
  if (dataset.owner.id === currentMember().personId) return dataset;
  throw new CarrelError("forbidden", `Only ${dataset.owner.name}, who owns "${dataset.name}", can do that.`);
}

export function fieldsWithIds(dataset: DatasetRecord, ids: readonly string[]): Field[] {
  const wanted = new Set(ids);
  const fields = dataset.fields.filter(({ id }) => wanted.has(id));
  if (fields.length === wanted.size) return fields;
  const removed = dataset.removedFields.filter(({ id }) => wanted.has(id));
  const lack = removed.length > 0 ? `no longer has ${listNames(removed)}` : "has no such field";
  throw new CarrelError("invalid_input", `"${dataset.name}" ${lack}.`);
}

/** Those of the fields that have not been removed. */
export function remainingFields({ removedFields }: DatasetRecord, fieldIds: readonly string[]): string[] {
  return fieldIds.filter((fieldId) => !removedFields.some(({ id }) => id === fieldId));
}
