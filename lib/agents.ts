import { z } from "zod";

export const BUILT_IN_AGENT = "analyst";
export const DEFAULT_MAX_STEPS = 20;

/** What an agent on a model can be given. `find_values` is not here: a model could use it to learn, unlabelled, what is absent. */
export const toolNames = [
  "list_datasets",
  "query",
  "request_access",
  "read_room",
  "write_room",
  "open_block",
  "search",
] as const;

export const agentSchema = z.object({
  name: z
    .string()
    .trim()
    .toLowerCase()
    .regex(
      /^[a-z0-9][a-z0-9_-]{0,39}$/,
      "An agent's name is one word of up to 40 letters, digits, hyphens and underscores.",
    ),
  modelId: z.uuid(),
  instructions: z.string().max(20_000).default(""),
  tools: z
    .array(z.enum(toolNames))
    .max(toolNames.length)
    .default([...toolNames]),
  /** The most model steps in one run. */
  maxSteps: z.int().min(1).max(500).default(DEFAULT_MAX_STEPS),
});
export type AgentSettings = z.infer<typeof agentSchema>;
