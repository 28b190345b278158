import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { Prisma } from "../platform/generated/client";
import { type PersonView, withPerson } from "../workspaces/people";
import { recordedNames } from "./read-names";

export interface FilterChoices {
  types: string[];
  tools: string[];
  /** Former members and deleted datasets too. */
  people: (PersonView & { gone: boolean })[];
  datasets: { id: string; name: string; gone: boolean }[];
}

/** Hops through the column's index from one value to the next, where DISTINCT would read every entry. */
async function distinct(db: Db, name: "type" | "tool"): Promise<string[]> {
  const column = Prisma.raw(name);
  const rows = await db.$queryRaw<{ value: string }[]>`
    WITH RECURSIVE hop(value) AS (
      SELECT min(${column}) FROM "JournalEntry"
      UNION ALL
      SELECT (SELECT min(${column}) FROM "JournalEntry" WHERE ${column} > value) FROM hop WHERE value IS NOT NULL
    )
    SELECT value FROM hop WHERE value IS NOT NULL`;
  return rows.map(({ value }) => value);
}

const byName = (a: { name: string }, b: { name: string }): number => a.name.localeCompare(b.name, "en");

/** What the journal can be filtered by. */
export function filterChoices(): Promise<FilterChoices> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const members = await db.member.findMany({ select: { removedAt: true, ...withPerson.select } });
    const present = await db.dataset.findMany({ select: { id: true, name: true } });
    const datasets = new Map<string, { name: string; gone: boolean }>();
    for (const [id, name] of await recordedNames(db, { type: "dataset.added" }, "datasetId"))
      datasets.set(id, { name, gone: true });
    for (const { id, name } of present) datasets.set(id, { name, gone: false });
    return {
      types: await distinct(db, "type"),
      tools: await distinct(db, "tool"),
      people: members.map(({ person, removedAt }) => ({ ...person, gone: removedAt !== null })).sort(byName),
      datasets: [...datasets].map(([id, dataset]) => ({ id, ...dataset })).sort(byName),
    };
  });
}
