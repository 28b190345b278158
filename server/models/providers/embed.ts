import { CarrelError } from "@/lib/errors";
import { outboundFetch } from "../../platform/outbound-fetch";
import { connectEmbeddings, type ProviderSettings } from "./connect-provider";
import { providerError } from "./provider-error";

const TIMEOUT_MS = 15_000;
/** Within the smallest context of the common embedding models. */
const MAX_CHARACTERS = 2000;

/** How alike two texts are in meaning, from -1 to 1, by the provider's embedding model of that name. */
export async function similarity(
  settings: ProviderSettings,
  allowHosts: readonly string[],
  texts: [string, string],
  signal?: AbortSignal,
): Promise<number> {
  const [{ cosineSimilarity, embedMany }, model] = await Promise.all([
    import("ai"),
    connectEmbeddings(settings, outboundFetch(allowHosts)),
  ]);
  const { embeddings } = await embedMany({
    model,
    values: texts.map((text) => text.slice(0, MAX_CHARACTERS).toWellFormed()),
    maxRetries: 0,
    abortSignal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]),
  }).catch((error: unknown) => {
    throw providerError(error, settings, false);
  });
  const [a, b] = embeddings;
  if (!a?.length || a.length !== b?.length) throw new CarrelError("provider_error", "The provider gave no embeddings.");
  return cosineSimilarity(a, b);
}
