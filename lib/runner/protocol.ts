import { z } from "zod";
import { assistantMessageSchema, messageSchema, toolCallSchema, toolMessageSchema } from "./messages";

/**
 * What a runner and its host say to each other, as MCP over stdio. The host is the server. It hands over a run with
 * the `EXECUTE` notification, and the runner then calls the host's tools, one at a time for each ticket.
 */

export const EXECUTE = "notifications/carrel/execute";

/** All the steps of one run, as JSON. */
export const MAX_TRANSCRIPT_BYTES = 16 * 2 ** 20;
/** One message on the wire: a whole transcript and its envelope, with room for the start of the next message. */
export const MAX_MESSAGE_BYTES = MAX_TRANSCRIPT_BYTES + 2 ** 20;

/** Names one execution of one run, and is valid only on the connection that it was sent to. */
export const ticketSchema = z.strictObject({ ticket: z.uuid() });

export const modelStepSchema = ticketSchema.extend({ messages: z.array(messageSchema) });
export const callToolSchema = ticketSchema.extend({ call: toolCallSchema });

export type HostTool = "transcript" | "model_step" | "call_tool" | "finish";

/** The ticket is spent, and the runner must say no more about it. */
const stop = z.literal("stop");

/** Each tool's `structuredContent` is `{ reply }`. */
export const replySchemas = {
  transcript: z.object({ reply: z.union([stop, z.array(messageSchema)]) }),
  model_step: z.object({ reply: z.union([stop, assistantMessageSchema]) }),
  call_tool: z.object({ reply: z.union([stop, toolMessageSchema]) }),
} as const;
