import { z } from "zod";
import type { JournalLine } from "@/lib/journal/entry";
import { roomsOpenTo } from "../access/room-access";
import { currentAdmin } from "../platform/actor";
import type { Db } from "../platform/database";
import type { Prisma } from "../platform/generated/client";
import { withPerson } from "../workspaces/people";

/** By id, and a field's by `DATASET FIELD`. A run goes by its agent's name. */
export type Names = ReadonlyMap<string, string>;

/** The details that hold an id, or several. */
export const ID_KEY = /Ids?$|^copyOf$/;

const namingSchema = z.object({ details: z.record(z.string(), z.unknown()) });

/** What the matching entries called a thing, which outlives the thing itself. Later names come later. */
export async function recordedNames(
  db: Db,
  where: Prisma.JournalEntryWhereInput,
  idKey: string,
  nameKey = "name",
): Promise<[id: string, name: string][]> {
  const entries = await db.journalEntry.findMany({ where, select: { seq: true, body: true } });
  return entries
    .sort((a, b) => a.seq - b.seq)
    .flatMap(({ body }) => {
      const { [idKey]: id, [nameKey]: name } = namingSchema.parse(JSON.parse(body)).details;
      return typeof id === "string" && typeof name === "string" ? [[id, name] as [string, string]] : [];
    });
}

export function idsIn(entries: JournalLine[]): string[] {
  const values = entries
    .flatMap(({ actor, details }) => [...Object.entries(actor), ...Object.entries(details)])
    .flatMap(([key, value]) => (ID_KEY.test(key) ? value : []));
  return [...new Set(values.filter((value) => typeof value === "string"))];
}

/** Only what this admin may know: a room is named if they can open it, since being an admin opens none (P2). */
export async function readNames(db: Db, entries: JournalLine[]): Promise<Names> {
  const { personId } = currentAdmin();
  const ids = { in: idsIn(entries) };
  const members = await db.member.findMany({ where: { personId: ids }, ...withPerson });
  const rooms = await db.room.findMany({ where: { id: ids, ...roomsOpenTo(personId) } });
  const datasets = await db.dataset.findMany({ where: { id: ids }, select: { id: true, name: true } });
  const fields = await db.field.findMany({ where: { datasetId: ids, id: ids } });
  const playedBy = entries.flatMap(({ actor }) => actor.playedBy ?? []);
  const players = playedBy.length > 0 ? await db.person.findMany({ where: { id: { in: playedBy } } }) : [];
  return new Map([
    ...(await recordedNames(db, { type: "dataset.added", datasetId: ids }, "datasetId")),
    ...(await recordedNames(db, { type: { in: ["model.added", "model.changed"] } }, "modelId")),
    ...(await recordedNames(db, { type: { in: ["agent.added", "agent.changed"] } }, "agentId")),
    ...(await recordedNames(db, { type: "run.started", runId: ids }, "runId", "agent")),
    ...[...members.map(({ person }) => person), ...players, ...datasets].map(({ id, name }) => [id, name] as const),
    ...rooms.map(({ id, title }) => [id, title || "Untitled"] as const),
    ...fields.map(({ datasetId, id, name }) => [`${datasetId} ${id}`, name] as const),
  ]);
}
