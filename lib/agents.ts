import { z } from "zod";

export const BUILT_IN_AGENT = "analyst";

export const DEFAULT_LIMITS = { maxSteps: 20, maxToolCalls: 250, maxTokens: 2_000_000, maxSeconds: 900 };
export type Limits = typeof DEFAULT_LIMITS;
export const HIGHEST_LIMITS: Limits = {
  maxSteps: 500,
  maxToolCalls: 5000,
  maxTokens: 1_000_000_000,
  maxSeconds: 21_600,
};

/** For one run. */
export const limitsSchema = z.object({
  maxSteps: z.int().min(1).max(HIGHEST_LIMITS.maxSteps).default(DEFAULT_LIMITS.maxSteps),
  maxToolCalls: z.int().min(1).max(HIGHEST_LIMITS.maxToolCalls).default(DEFAULT_LIMITS.maxToolCalls),
  /** Read and written, over all of its steps. */
  maxTokens: z.int().min(1).max(HIGHEST_LIMITS.maxTokens).default(DEFAULT_LIMITS.maxTokens),
  /** Waits aside. */
  maxSeconds: z.int().min(1).max(HIGHEST_LIMITS.maxSeconds).default(DEFAULT_LIMITS.maxSeconds),
});

/** What a new agent is given, unless its admin chooses. */
export const defaultTools = [
  "list_datasets",
  "query",
  "request_access",
  "read_room",
  "write_room",
  "open_block",
  "search",
];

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
  tools: z.array(z.string().max(100)).max(200).default(defaultTools),
  ...limitsSchema.shape,
});
export type AgentSettings = z.infer<typeof agentSchema>;
