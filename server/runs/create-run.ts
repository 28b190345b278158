import type { BlockContent } from "@/lib/blocks/block-content";
import { cleanProse } from "@/lib/clean-text";
import { CarrelError } from "@/lib/errors";
import { join, type Label } from "@/lib/labels/label";
import { Labelled } from "@/lib/labels/labelled";
import type { RoomAccess } from "@/lib/room-roles";
import type { Message } from "@/lib/runner/messages";
import { requireRoom } from "../access/room-access";
import { record } from "../journal/record";
import { agentNamed, type AgentView } from "../models/agents";
import { currentMember } from "../platform/actor";
import type { Db } from "../platform/database";
import { enqueue } from "../platform/jobs";
import { type BlockSite, createBlock } from "../rooms/blocks/block-store";
import { countUsage } from "../usage/ledger";
import { requireBudget } from "../usage/require-budget";
import { requireMember } from "../workspaces/people";
import { runReady } from "./run-store";

/** So that one person cannot fill the workspace's line. Waiting runs take no place in it, and do not count. */
const MAX_RUNS_AT_ONCE = 20;

/** A person needs as much access to have an agent write somewhere as to write there themselves. */
export function accessToAsk({ place, privateToId }: BlockSite): RoomAccess {
  if (privateToId !== null) return "viewer";
  return place === "thread" || place === "comment" ? "commenter" : "editor";
}

/** Refuses unless the current member may start a run whose answer goes there. Gives the agent. */
export async function admitRun(db: Db, site: BlockSite, agentName: string): Promise<AgentView> {
  const { personId } = currentMember();
  await requireRoom(db, site.roomId, accessToAsk(site));
  if ((await db.run.count({ where: { personId, status: { in: ["queued", "running"] } } })) >= MAX_RUNS_AT_ONCE) {
    throw new CarrelError(
      "rate_limited",
      `You have ${MAX_RUNS_AT_ONCE} runs under way. Wait for one to end, or cancel it.`,
    );
  }
  const agent = await agentNamed(db, agentName);
  if (agent.model) await requireBudget(db, personId, agent.id);
  return agent;
}

export interface Asking {
  /** From `admitRun`. */
  agent: AgentView;
  question: string;
  /** What the model reads before the question, such as earlier messages. The run starts with its label. */
  context?: Labelled<string>;
}

/** Stores a run on behalf of the current member, with its block. Its question is its room's text, or its person's own. */
export async function createRun(
  db: Db,
  site: BlockSite,
  { agent, question, context }: Asking,
): Promise<{ runId: string }> {
  const { personId, via } = currentMember();
  const { id: blockId, roomId, privateToId } = site;
  const given = context?.forStorage();
  const own: Label = privateToId === null ? [] : [{ kind: "person", personId: privateToId }];
  const label = join([{ kind: "room", roomId }], own, given?.label ?? []);
  const { name: personName } = await requireMember(db, personId);
  const byline = { agent: agent.name, provider: agent.provider, personId, personName };
  await createBlock(
    db,
    site,
    byline,
    new Labelled<BlockContent>({ status: "queued", text: "", steps: [], notices: [] }, label),
  );
  const { id: runId } = await db.run.create({ data: { roomId, blockId, personId, via, agent, status: "queued" } });
  const texts = [...(given ? [given.content] : []), question];
  const messages = texts.map((text): Message => ({ role: "user", text: agent.model ? cleanProse(text) : text }));
  await db.runStep.createMany({
    data: messages.map((message, seq) => ({ runId, seq, message: JSON.stringify(message) })),
  });
  countUsage(db, { personId, agent }, { runs: 1 });
  record(db, { type: "run.started", runId, roomId, agent: agent.name, modelId: agent.model?.id ?? null });
  await enqueue(db, runReady, { runId });
  return { runId };
}
