import type { EmbeddingModel, LanguageModel } from "ai";
import { CarrelError } from "@/lib/errors";

export interface ProviderSettings {
  kind: "openai-compatible" | "openai" | "anthropic" | "google";
  model: string;
  url: string | null;
  apiKey: string | null;
}
export type ProviderKind = ProviderSettings["kind"];

const defaults: Record<ProviderKind, { origin?: string; path: string }> = {
  "openai-compatible": { path: "/v1" },
  openai: { origin: "https://api.openai.com", path: "/v1" },
  anthropic: { origin: "https://api.anthropic.com", path: "/v1" },
  google: { origin: "https://generativelanguage.googleapis.com", path: "/v1beta" },
};

/**
 * The key under which each SDK package keeps what it needs sent back. The OpenAI-compatible one writes under the name
 * that it is given, but reads only Gemini's signatures, from "google", so that is the name it is given.
 */
export const metadataKeys: Record<ProviderKind, string> = {
  "openai-compatible": "google",
  openai: "openai",
  anthropic: "anthropic",
  google: "google",
};

/** People give a server's bare address, its base URL or its chat endpoint. All three work. */
export function baseUrlOf({ kind, url }: Pick<ProviderSettings, "kind" | "url">): string {
  const base = URL.parse(url ?? defaults[kind].origin ?? "");
  if (!base) throw new CarrelError("invalid_input", "This model needs its server's address, starting with http(s)://.");
  const path = base.pathname.replace(/\/+$/, "");
  return base.origin + (path ? path.replace(/\/(chat\/completions|responses|messages)$/, "") : defaults[kind].path);
}

type Fetch = typeof globalThis.fetch;

function optionsOf(settings: ProviderSettings, fetch: Fetch): { baseURL: string; apiKey: string; fetch: Fetch } {
  // Both are always strings: where one is missing, the SDK takes the operator's from the environment.
  const options = { baseURL: baseUrlOf(settings), apiKey: settings.apiKey?.trim() ?? "", fetch };
  if (/[^ -~]/.test(options.apiKey)) {
    throw new CarrelError("provider_error", "The API key holds a line break or another character that no key has.");
  }
  return options;
}

export async function connectProvider(settings: ProviderSettings, fetch: Fetch): Promise<LanguageModel> {
  const options = optionsOf(settings, fetch);
  switch (settings.kind) {
    case "openai-compatible": {
      const { createOpenAICompatible } = await import("@ai-sdk/openai-compatible");
      const name = metadataKeys[settings.kind];
      return createOpenAICompatible({ ...options, name, includeUsage: true }).chatModel(settings.model);
    }
    case "openai":
      return (await import("@ai-sdk/openai")).createOpenAI(options).responses(settings.model);
    case "anthropic":
      return (await import("@ai-sdk/anthropic")).createAnthropic(options).messages(settings.model);
    case "google":
      return (await import("@ai-sdk/google")).createGoogleGenerativeAI(options).chat(settings.model);
  }
}

export async function connectEmbeddings(settings: ProviderSettings, fetch: Fetch): Promise<EmbeddingModel> {
  const options = optionsOf(settings, fetch);
  switch (settings.kind) {
    case "openai-compatible": {
      const { createOpenAICompatible } = await import("@ai-sdk/openai-compatible");
      return createOpenAICompatible({ ...options, name: settings.kind }).embeddingModel(settings.model);
    }
    case "openai":
      return (await import("@ai-sdk/openai")).createOpenAI(options).embeddingModel(settings.model);
    case "google":
      return (await import("@ai-sdk/google")).createGoogleGenerativeAI(options).embeddingModel(settings.model);
    case "anthropic":
      throw new CarrelError("invalid_input", "Anthropic offers no embedding model.");
  }
}
