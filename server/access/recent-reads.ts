import { z } from "zod";
import { inWorkspace } from "../platform/database";
import { type PersonView, withPerson } from "../workspaces/people";
import { loadDataset, remainingFields, requireOwner } from "./dataset-record";

const RECENT_DAYS = 30;
const MAX_ENTRIES = 20_000;

const readsSchema = z.array(
  z.object({
    personId: z.string(),
    byAgent: z.boolean(),
    queries: z.number(),
    exports: z.number(),
    lastAt: z.string(),
    fieldSets: z.array(z.array(z.string()).nullable()),
  }),
);

export interface RecentRead {
  person: PersonView;
  /** Through a run on their behalf. The journal does not say which fields a run read. */
  byAgent: boolean;
  queries: number;
  exports: number;
  fieldIds: string[];
  lastAt: string;
}

/** For the owner: who else read the dataset in the last 30 days, as the journal has it. The latest comes first. */
export function listRecentReads(datasetId: string): Promise<RecentRead[]> {
  return inWorkspace(async (db) => {
    const dataset = requireOwner(await loadDataset(db, datasetId));
    const since = new Date(Date.now() - RECENT_DAYS * 86_400_000).toISOString();
    const reads = readsSchema.parse(
      await db.$queryRaw`
        WITH latest AS (
          SELECT type, body::jsonb AS entry FROM "JournalEntry"
          WHERE "datasetId" = ${datasetId} AND type IN ('query.allowed', 'export.started')
            AND strpos(body, ${`"personId":"${dataset.owner.id}"`}) = 0
          ORDER BY seq DESC LIMIT ${MAX_ENTRIES}
        )
        SELECT entry #>> '{actor,personId}' AS "personId",
          entry #> '{actor,runId}' IS NOT NULL AS "byAgent",
          count(*) FILTER (WHERE type = 'query.allowed')::int AS queries,
          count(*) FILTER (WHERE type = 'export.started')::int AS exports,
          max(entry ->> 'at') AS "lastAt",
          jsonb_agg(DISTINCT entry #> '{details,fieldIds}') AS "fieldSets"
        FROM latest WHERE entry ->> 'at' >= ${since} GROUP BY 1, 2 ORDER BY "lastAt" DESC`,
    );
    const members = await db.member.findMany({
      where: { personId: { in: reads.map((read) => read.personId) } },
      ...withPerson,
    });
    return reads.flatMap(({ personId, fieldSets, ...read }) => {
      const person = members.find((member) => member.person.id === personId)?.person;
      const fieldIds = remainingFields(dataset, [...new Set(fieldSets.flatMap((set) => set ?? []))]);
      return person ? { ...read, person, fieldIds } : [];
    });
  });
}
