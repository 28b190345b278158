import type { ModelReply, ModelRequest } from "../chat-model";

const CHARACTERS_A_TOKEN = 4;
/** Far above any model's context. A count beyond it is a faulty server's, and would not fit its column. */
const MOST_TOKENS = 100_000_000;

export function estimateTokens(characters: number): number {
  return Math.ceil(characters / CHARACTERS_A_TOKEN);
}

/** A provider's own count, if it can be one. */
export function believable(count: number | undefined): number | undefined {
  return count !== undefined && Number.isInteger(count) && count >= 0 && count <= MOST_TOKENS ? count : undefined;
}

/** What is known so far of one step's tokens. */
export interface TokenMeter {
  /** Whether the provider has begun its reply, and so will charge for it. */
  isReplying: boolean;
  /** Characters of text, reasoning and tool calls. */
  written: number;
  reported?: { inputTokens: number | undefined; outputTokens: number | undefined };
}

/** Estimates what the provider did not report, or a run on it would have no limit and no cost. */
export function usageOf(
  { written, reported }: TokenMeter,
  { instructions, messages, tools }: ModelRequest,
): ModelReply["usage"] {
  return {
    inputTokens:
      believable(reported?.inputTokens) ?? estimateTokens(JSON.stringify([instructions, messages, tools]).length),
    outputTokens: believable(reported?.outputTokens) ?? estimateTokens(written),
  };
}
