import { z } from "zod";

export const toolCallSchema = z.object({
  /** Unique within its run. */
  id: z.string(),
  name: z.string(),
  /** As the model gave them: not yet validated, and not always an object. */
  arguments: z.unknown(),
});
export type ToolCall = z.infer<typeof toolCallSchema>;

export const assistantMessageSchema = z.object({
  role: z.literal("assistant"),
  text: z.string(),
  toolCalls: z.array(toolCallSchema),
  /** What the provider needs sent back on the next turn, such as reasoning and its signatures. */
  providerState: z.unknown().optional(),
});
export type AssistantMessage = z.infer<typeof assistantMessageSchema>;

export const toolOutcomeSchema = z.discriminatedUnion("ok", [
  /** `notes` say what the policy changed, and what flow rules noted. */
  z.object({ ok: z.literal(true), output: z.unknown(), notes: z.array(z.string()).optional() }),
  z.object({ ok: z.literal(false), error: z.object({ code: z.string(), message: z.string() }) }),
]);
export type ToolOutcome = z.infer<typeof toolOutcomeSchema>;

export const toolMessageSchema = z.object({
  role: z.literal("tool"),
  callId: z.string(),
  name: z.string(),
  outcome: toolOutcomeSchema,
});
export type ToolMessage = z.infer<typeof toolMessageSchema>;

export const messageSchema = z.discriminatedUnion("role", [
  z.object({ role: z.literal("user"), text: z.string() }),
  assistantMessageSchema,
  toolMessageSchema,
]);
/** One stored step of a run. A run's steps, in order, are all that a fresh sandbox needs to resume it. */
export type Message = z.infer<typeof messageSchema>;

export interface ToolSpec {
  name: string;
  description: string;
  /** JSON Schema, draft 7. */
  parameters: Record<string, unknown>;
  outputSchema?: Record<string, unknown>;
}
