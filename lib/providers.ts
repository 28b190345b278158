import { z } from "zod";

export const providerKindSchema = z.enum(["openai-compatible", "openai", "anthropic", "google"]);
export type ProviderKind = z.infer<typeof providerKindSchema>;

export const providerNames: Record<ProviderKind, string> = {
  "openai-compatible": "OpenAI-compatible server",
  openai: "OpenAI",
  anthropic: "Anthropic",
  google: "Google",
};

/** Where text sent to a model goes. With an address of its own a model is named by that host, whatever its kind. */
export function describeProvider({
  kind,
  url,
  providerModel,
}: {
  kind: string;
  url: string | null;
  providerModel: string;
}): string {
  return `${providerModel} at ${url ? new URL(url).host : providerNames[providerKindSchema.parse(kind)]}`;
}
