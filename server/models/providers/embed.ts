import { CarrelError } from "@/lib/errors";
import { outboundFetch } from "../../platform/outbound-fetch";
import { connectEmbeddings, type ProviderSettings } from "./connect-provider";
import { providerError } from "./provider-error";
import { believable, estimateTokens } from "./token-meter";

const TIMEOUT_MS = 15_000;
/** Within the smallest context of the common embedding models. */
const MAX_CHARACTERS = 2000;

/**
 * How alike two texts are in meaning, from -1 to 1, by the provider's embedding model of that name. `onUsed` is told the
 * tokens of a call that was answered or given up on.
 */
export async function similarity(
  settings: ProviderSettings,
  allowHosts: readonly string[],
  texts: [string, string],
  { signal, onUsed }: { signal?: AbortSignal; onUsed?: (tokens: number) => void } = {},
): Promise<number> {
  const [{ cosineSimilarity, embedMany }, model] = await Promise.all([
    import("ai"),
    connectEmbeddings(settings, outboundFetch(allowHosts)),
  ]);
  const values = texts.map((text) => text.slice(0, MAX_CHARACTERS).toWellFormed());
  const estimate = estimateTokens(values.join("").length);
  // Node collects a timeout that only `AbortSignal.any` refers to, and it then never fires. So it is read below.
  const late = AbortSignal.timeout(TIMEOUT_MS);
  const abortSignal = AbortSignal.any([late, ...(signal ? [signal] : [])]);
  const { embeddings, usage } = await embedMany({ model, values, maxRetries: 0, abortSignal }).catch(
    (error: unknown) => {
      if (abortSignal.aborted) onUsed?.(estimate);
      if (late.aborted)
        throw new CarrelError("provider_error", `The provider gave no embeddings within ${TIMEOUT_MS / 1000} seconds.`);
      throw providerError(error, settings, false);
    },
  );
  onUsed?.(believable(usage.tokens) ?? estimate);
  const [a, b] = embeddings;
  if (!a?.length || a.length !== b?.length) throw new CarrelError("provider_error", "The provider gave no embeddings.");
  return cosineSimilarity(a, b);
}
