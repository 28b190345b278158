import { z } from "zod";
import { hasEnded, type RunStatus, runStatusSchema } from "@/lib/blocks/block-content";
import { covers, labelSchema } from "@/lib/labels/label";
import type { RunFilter } from "@/lib/usage/run-filter";
import { clearanceFor } from "../access/clearance";
import { roomsOpenTo } from "../access/room-access";
import { questionsOf } from "../gate/asked-question";
import { currentAdmin, currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import type { Prisma } from "../platform/generated/client";
import { spentBy, type RunSpend } from "./run-store";

const QUESTION_CHARACTERS = 200;
const NOT_ENDED = runStatusSchema.options.filter((status) => !hasEnded(status));

/** Outside `content`, it holds only what the journal tells every admin (P2). */
export interface ListedRun {
  runId: string;
  agent: string;
  person: { id: string; name: string };
  /** Null for a sealed run that has not ended. */
  status: RunStatus | null;
  startedAt: string;
  endedAt: string | null;
  /** Null unless the reader can open it. */
  room: { id: string; title: string } | null;
  /** Null unless the reader covers the run's label. Tokens are here since an agent can be told to spell a cell in them. */
  content: (RunSpend & { question: string }) | null;
}

export interface RunPage {
  runs: ListedRun[];
  next: RunFilter["before"] | null;
}

function whereOf({ status, personId, agent, before }: RunFilter): Prisma.RunWhereInput {
  const at = before && new Date(before.at);
  return {
    personId,
    status: status === "not_ended" ? { in: NOT_ENDED } : status,
    ...(agent && { agent: { path: ["name"], equals: agent.replace(/^@/, "").toLowerCase() } }),
    ...(before && { OR: [{ createdAt: { lt: at } }, { createdAt: at, id: { lt: before.id } }] }),
  };
}

function listRuns(filter: RunFilter): Promise<RunPage> {
  const { personId: readerId } = currentMember();
  // How far a sealed run has got is sealed too, so asking for one such status finds none of them, on any page.
  const onlyCovered = NOT_ENDED.some((status) => status === filter.status);
  return inWorkspace(async (db) => {
    const found = await db.run.findMany({
      where: whereOf(filter),
      orderBy: [{ createdAt: "desc" }, { id: "desc" }],
      take: onlyCovered ? undefined : filter.limit + 1,
      include: { member: { select: { person: { select: { id: true, name: true } } } } },
    });
    // Read after the runs. A label only grows, so each holds for all that was read above.
    const blocks = await db.block.findMany({
      where: { id: { in: found.map(({ blockId }) => blockId) } },
      select: { id: true, label: true },
    });
    const labels = new Map(blocks.map(({ id, label }) => [id, labelSchema.parse(label)]));
    const reader = await clearanceFor(db, readerId, [...labels.values()]);
    const covered = new Set([...labels].flatMap(([id, label]) => (covers(reader, label) ? id : [])));

    const matching = found.filter(({ blockId }) => !onlyCovered || covered.has(blockId));
    const page = matching.slice(0, filter.limit);
    const questions = await questionsOf(
      db,
      page.flatMap(({ id, blockId }) => (covered.has(blockId) ? id : [])),
    );
    const rooms = await db.room.findMany({
      where: { id: { in: page.map(({ roomId }) => roomId) }, ...roomsOpenTo(readerId) },
      select: { id: true, title: true },
    });
    const runs = page.map((run): ListedRun => {
      const isOpen = covered.has(run.blockId);
      const question = (questions.get(run.id) ?? "").slice(0, QUESTION_CHARACTERS).toWellFormed();
      return {
        runId: run.id,
        agent: z.object({ name: z.string() }).parse(run.agent).name,
        person: run.member.person,
        status: isOpen || hasEnded(run.status) ? run.status : null,
        startedAt: run.createdAt.toISOString(),
        endedAt: run.endedAt?.toISOString() ?? null,
        room: rooms.find(({ id }) => id === run.roomId) ?? null,
        content: isOpen ? { question, ...spentBy(run) } : null,
      };
    });
    const last = matching.length > filter.limit ? runs.at(-1) : undefined;
    return { runs, next: last ? { at: last.startedAt, id: last.runId } : null };
  });
}

/** Newest first, as are the workspace's. */
export function listMyRuns(filter: RunFilter): Promise<RunPage> {
  return listRuns({ ...filter, personId: currentMember().personId });
}

export function listWorkspaceRuns(filter: RunFilter): Promise<RunPage> {
  currentAdmin();
  return listRuns(filter);
}
