import { dayOf, type Period, type Split } from "@/lib/usage/period";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { Prisma } from "../platform/generated/client";

const NOTHING = { runs: 0, inputTokens: 0, outputTokens: 0, unpricedTokens: 0, costMicros: 0, denials: 0 };
export type Figures = typeof NOTHING;

/** Of one person, agent or model. No two in a report have one name. */
type Share = Figures & { id: string; name: string };

export interface UsageReport extends Period {
  totals: Figures;
  /** Over the whole period, the costliest first. Split by day, there is one, for everyone. */
  shares: Share[];
  /** The same by day. A day without usage has none. */
  days: (Share & { day: string })[];
  /** The models that have no price now. */
  unpricedModels: string[];
}

const GROUPS: Record<Split, Prisma.Sql> = {
  day: Prisma.sql`'' id, 'Everyone' name`,
  person: Prisma.sql`"personId" id, 'Someone who has left' name`,
  agent: Prisma.sql`"agentId" id, '@' || max("agentName") || CASE "agentId" WHEN '' THEN '' ELSE ' (removed)' END name`,
  model: Prisma.sql`"modelId" id, CASE "modelId" WHEN '' THEN 'Built in' ELSE max("modelName") || ' (removed)' END name`,
};

async function currentNames(db: Db, by: Split): Promise<{ id: string; name: string }[]> {
  const select = { id: true, name: true };
  if (by === "model") return db.model.findMany({ select });
  if (by === "agent") return (await db.agent.findMany({ select })).map(({ id, name }) => ({ id, name: `@${name}` }));
  if (by === "day") return [];
  const people = (await db.member.findMany({ include: { person: true } })).map(({ person }) => person);
  const namesakes = new Map<string, number>();
  for (const { name } of people) namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
  return people.map(({ id, name, email }) => ({ id, name: namesakes.get(name) === 1 ? name : `${name} (${email})` }));
}

function add(sum: Figures, more: Figures): void {
  for (const key of Object.keys(NOTHING) as (keyof Figures)[]) sum[key] += more[key];
}

export function usageReport(period: Period): Promise<UsageReport> {
  currentAdmin();
  return inWorkspace(async (db) => {
    // A double holds each of these sums exactly, up to nine billion dollars.
    const rows = await db.$queryRaw<(Share & { day: Date })[]>`
      SELECT day, ${GROUPS[period.by]}, sum(runs)::float8 runs, sum("inputTokens")::float8 "inputTokens",
        sum("outputTokens")::float8 "outputTokens", sum("unpricedTokens")::float8 "unpricedTokens",
        sum("costMicros")::float8 "costMicros", sum(denials)::float8 denials
      FROM "UsageDay" WHERE day BETWEEN ${period.from}::date AND ${period.to}::date GROUP BY 1, 2 ORDER BY 1, 2`;
    const names = new Map((await currentNames(db, period.by)).map(({ id, name }) => [id, name]));
    const [totals, shares, taken] = [{ ...NOTHING }, new Map<string, Share>(), new Set<string>()];
    const days = rows.map((row) => {
      const name = names.get(row.id) ?? row.name;
      const unique = taken.has(name) ? `${name} ${row.id.slice(0, 8)}` : name;
      const share = shares.get(row.id) ?? { id: row.id, name: unique, ...NOTHING };
      shares.set(row.id, share);
      taken.add(share.name);
      add(share, row);
      add(totals, row);
      return { ...row, day: dayOf(row.day), name: share.name };
    });
    const tokens = (share: Share): number => share.inputTokens + share.outputTokens;
    const unpriced = await db.model.findMany({ where: { inputPrice: null }, orderBy: { name: "asc" } });
    return {
      ...{ ...period, totals, days },
      shares: [...shares.values()].sort(
        (a, b) => b.costMicros - a.costMicros || tokens(b) - tokens(a) || b.runs - a.runs,
      ),
      unpricedModels: unpriced.map(({ name }) => name),
    };
  });
}
