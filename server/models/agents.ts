import { z } from "zod";
import { type AgentSettings, BUILT_IN_AGENT, DEFAULT_LIMITS, limitsSchema } from "@/lib/agents";
import { findByName, listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { describeProvider } from "@/lib/providers";
import { catalogue } from "../gate/catalogue";
import type { Contract } from "../gate/contract/contract";
import { record } from "../journal/record";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { removeBudgetsOfAgent } from "../usage/budgets";
import { loadModel } from "./model-store";

/** Runs store this, so add keys and rename none. */
export const agentViewSchema = z.object({
  /** Null for the built-in analyst, as are `model` and `provider`. */
  id: z.string().nullable(),
  name: z.string(),
  instructions: z.string(),
  tools: z.array(z.string()),
  ...limitsSchema.shape,
  model: z.object({ id: z.string(), name: z.string(), addressVersion: z.int() }).nullable(),
  /** Where a question to this agent goes, in words. */
  provider: z.string().nullable(),
});
export type AgentView = z.infer<typeof agentViewSchema>;

const builtInAnalyst: AgentView = {
  id: null,
  name: BUILT_IN_AGENT,
  instructions: "",
  tools: ["list_datasets", "find_values", "query", "request_access"],
  ...DEFAULT_LIMITS,
  model: null,
  provider: null,
};

async function loadAgents(db: Db): Promise<AgentView[]> {
  const agents = await db.agent.findMany({ include: { model: true }, orderBy: { name: "asc" } });
  const views = agents.map(({ id, name, instructions, tools, model, ...agent }) => ({
    id,
    name,
    instructions,
    tools,
    ...limitsSchema.parse(agent),
    model: { id: model.id, name: model.name, addressVersion: model.addressVersion },
    provider: describeProvider(model),
  }));
  return [builtInAnalyst, ...views];
}

export function listAgents(): Promise<AgentView[]> {
  return inWorkspace(loadAgents);
}

/** Those that an agent can be given. */
export function listTools(): (Pick<Contract, "name" | "version" | "action" | "risk"> & { description: string })[] {
  return catalogue()
    .filter(({ builtInOnly }) => !builtInOnly)
    .map(({ name, version, action, risk, spec }) => ({ name, version, action, risk, description: spec.description }));
}

export async function agentNamed(db: Db, name: string): Promise<AgentView> {
  const agents = await loadAgents(db);
  const agent = findByName(agents, name.replace(/^@/, ""));
  if (!agent)
    throw new CarrelError("not_found", `There is no agent "${name}". This workspace has ${listNames(agents)}.`);
  return agent;
}

/** Adds an agent, or changes the one with that id. */
export function saveAgent(id: string | undefined, settings: AgentSettings): Promise<{ id: string }> {
  currentAdmin();
  for (const tool of settings.tools) {
    if (!listTools().some(({ name }) => name === tool))
      throw new CarrelError("invalid_input", `There is no tool "${tool}" that an agent can be given.`);
  }
  return inWorkspace(async (db) => {
    const agents = await loadAgents(db);
    if (id && !agents.some((agent) => agent.id === id))
      throw new CarrelError("not_found", "That agent does not exist.");
    if (agents.some((agent) => agent.name === settings.name && agent.id !== id)) {
      throw new CarrelError("conflict", `There is an agent named "${settings.name}" already.`);
    }
    await loadModel(db, settings.modelId);
    const saved = await (id ? db.agent.update({ where: { id }, data: settings }) : db.agent.create({ data: settings }));
    const { name, modelId, tools } = settings;
    record(db, {
      type: id ? "agent.changed" : "agent.added",
      agentId: saved.id,
      name,
      modelId,
      tools,
      ...limitsSchema.parse(settings),
    });
    await publish(db, { topic: "models" });
    return { id: saved.id };
  });
}

export function removeAgent(id: string): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    if ((await db.agent.deleteMany({ where: { id } })).count === 0)
      throw new CarrelError("not_found", "That agent does not exist.");
    await removeBudgetsOfAgent(db, id);
    record(db, { type: "agent.removed", agentId: id });
    await publish(db, { topic: "models" });
  });
}
