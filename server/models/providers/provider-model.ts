import type { ToolSet } from "ai";
import { z } from "zod";
import { checkOutboundUrl, outboundFetch } from "../../platform/outbound-fetch";
import type { ChatModel, ModelReply, ModelRequest } from "../chat-model";
import { connectProvider, type ProviderSettings } from "./connect-provider";
import { portableSchema } from "./portable-schema";
import { providerError, unfinishedError } from "./provider-error";
import { toPrompt } from "./to-prompt";
import { toReply } from "./to-reply";

// The SDK prints warnings to the console, and some quote the conversation (P6).
globalThis.AI_SDK_LOG_WARNINGS = false;

const reasoningContentChunk = z.object({
  choices: z.tuple([z.object({ delta: z.object({ reasoning_content: z.string() }) })]),
});

/**
 * A provider's model. A step rejects with the signal's reason on abort, with the address guard's own error for an
 * address that it refuses, and otherwise with `provider_error`.
 */
export function providerModel(settings: ProviderSettings, allowHosts: readonly string[]): ChatModel {
  return async (request) => {
    if (settings.url !== null) checkOutboundUrl(settings.url, allowHosts);
    // Hangs up however the step ends, so that a provider does not go on writing a reply that nobody reads.
    const done = new AbortController();
    try {
      const signal = AbortSignal.any([request.signal, done.signal]);
      return await streamStep(settings, outboundFetch(allowHosts), { ...request, signal });
    } catch (error) {
      request.signal.throwIfAborted();
      throw error;
    } finally {
      done.abort();
    }
  };
}

async function streamStep(
  settings: ProviderSettings,
  fetch: typeof globalThis.fetch,
  request: ModelRequest,
): Promise<ModelReply> {
  const [{ jsonSchema, streamText }, model] = await Promise.all([import("ai"), connectProvider(settings, fetch)]);
  const tools: ToolSet = {};
  for (const { name, description, parameters } of request.tools) {
    // OpenAI's strict mode is on unless refused, and allows no optional argument.
    const strict = settings.kind === "openai" ? false : undefined;
    tools[name] = { description, inputSchema: jsonSchema(portableSchema(parameters)), strict };
  }

  const result = streamText({
    model,
    system: request.instructions || undefined,
    messages: toPrompt(request.messages, settings),
    tools,
    abortSignal: request.signal,
    providerOptions: { openai: { store: false } },
    includeRawChunks: settings.kind === "openai-compatible",
    experimental_download: (files) => Promise.resolve(files.map(() => null)),
    // Errors also arrive in the stream. By default they would be printed, with the whole request.
    onError: () => undefined,
  });

  let replying = false;
  // Compatible servers that send `reasoning_content` may insist on having it back, while the others may refuse it.
  let keepReasoning = settings.kind !== "openai-compatible";
  const fail = (error: unknown): never => {
    throw providerError(error, settings, replying);
  };
  const stream = result.fullStream[Symbol.asyncIterator]();
  for (let next = await stream.next().catch(fail); !next.done; next = await stream.next().catch(fail)) {
    const part = next.value;
    if (part.type === "error") fail(part.error);
    if (part.type === "text-delta" && part.text) request.onText(part.text);
    if (part.type === "raw") keepReasoning ||= reasoningContentChunk.safeParse(part.rawValue).success;
    replying ||= ["text-start", "reasoning-start", "tool-input-start"].includes(part.type);
  }
  request.signal.throwIfAborted();

  const step = (await result.steps.then(undefined, fail)).at(-1) ?? fail(undefined);
  const content = step.content.filter((part) => keepReasoning || part.type !== "reasoning");
  const message = toReply(content, request.messages, settings);
  switch (step.finishReason) {
    case "stop":
    case "tool-calls":
      break;
    case "other":
      // With no reason from the provider, the stream just ended.
      if (step.rawFinishReason === undefined) fail(undefined);
      break;
    default:
      throw unfinishedError(step.finishReason, settings);
  }
  const { inputTokens = estimateTokens([request.instructions, request.messages, request.tools]) } = step.usage;
  return { message, usage: { inputTokens, outputTokens: step.usage.outputTokens ?? estimateTokens(message) } };
}

/** For a server that reports no usage, whose runs would otherwise have no limit on tokens. */
function estimateTokens(sent: unknown): number {
  return Math.ceil(JSON.stringify(sent).length / 4);
}
