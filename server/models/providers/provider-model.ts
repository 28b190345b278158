import type { ToolSet } from "ai";
import { z } from "zod";
import { checkOutboundUrl, outboundFetch } from "../../platform/outbound-fetch";
import type { ChatModel, ModelReply, ModelRequest } from "../chat-model";
import { connectProvider, type ProviderSettings } from "./connect-provider";
import { portableSchema } from "./portable-schema";
import { providerError, unfinishedError } from "./provider-error";
import { type TokenMeter, usageOf } from "./token-meter";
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
    request.signal.throwIfAborted();
    const meter: TokenMeter = { isReplying: false, written: 0 };
    // Hangs up however the step ends, so that a provider does not go on writing a reply that nobody reads.
    const done = new AbortController();
    try {
      const signal = AbortSignal.any([request.signal, done.signal]);
      return await streamStep(settings, outboundFetch(allowHosts), { ...request, signal }, meter);
    } catch (error) {
      if (meter.isReplying || meter.reported?.inputTokens || request.signal.aborted)
        request.onUnfinished?.(usageOf(meter, request));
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
  meter: TokenMeter,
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

  // Compatible servers that send `reasoning_content` may insist on having it back, while the others may refuse it.
  let keepReasoning = settings.kind !== "openai-compatible";
  const fail = (error: unknown): never => {
    throw providerError(error, settings, meter.isReplying);
  };
  const stream = result.fullStream[Symbol.asyncIterator]();
  for (let next = await stream.next().catch(fail); !next.done; next = await stream.next().catch(fail)) {
    const part = next.value;
    if (part.type === "error") fail(part.error);
    if (part.type === "text-delta" && part.text) request.onText(part.text);
    if (part.type === "raw") keepReasoning ||= reasoningContentChunk.safeParse(part.rawValue).success;
    if (part.type === "text-delta" || part.type === "reasoning-delta") meter.written += part.text.length;
    if (part.type === "tool-input-delta") meter.written += part.delta.length;
    if (part.type === "finish-step") meter.reported = part.usage;
    meter.isReplying ||= ["text-start", "reasoning-start", "tool-input-start"].includes(part.type);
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
  meter.written = JSON.stringify(message).length;
  return { message, usage: usageOf(meter, request) };
}
