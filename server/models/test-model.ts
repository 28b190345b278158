import { CarrelError } from "@/lib/errors";
import { describeProvider } from "@/lib/providers";
import { recordNow } from "../journal/record";
import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { site } from "../platform/site";
import { loadModel, type ModelSettings, resolveEmbeddingModel, resolveSettings } from "./model-store";
import type { ProviderSettings } from "./providers/connect-provider";
import { similarity } from "./providers/embed";
import { providerModel } from "./providers/provider-model";

const TIMEOUT_SECONDS = 60;

async function testEmbeddings(settings: ProviderSettings): Promise<void> {
  try {
    await similarity(settings, site().allowHosts, ["This is a connection test.", "So is this."]);
  } catch (error) {
    if (!(error instanceof CarrelError)) throw error;
    throw new CarrelError(error.code, `The model answered, but the embedding model did not. ${error.message}`);
  }
}

/** Sends fixed sentences, and nothing of the workspace. With `savedId` it can use that model's stored key. */
export async function testModel(
  settings: ModelSettings,
  savedId: string | undefined,
): Promise<{ reply: string; embeddingModel?: string }> {
  currentAdmin();
  const saved = savedId === undefined ? undefined : await inWorkspace((db) => loadModel(db, savedId));
  const [resolved, embeddingModel] = [resolveSettings(settings, saved), resolveEmbeddingModel(settings, saved)];
  const provider = describeProvider({ ...resolved, providerModel: resolved.model });
  await recordNow({ type: "model.tested", modelId: savedId, provider });
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    const { message } = await providerModel(
      resolved,
      site().allowHosts,
    )({
      instructions: "This is a connection test.",
      messages: [{ role: "user", text: "Reply with the word OK." }],
      tools: [],
      signal,
      onText: () => undefined,
    });
    if (embeddingModel) await testEmbeddings({ ...resolved, model: embeddingModel });
    return { reply: message.text.slice(0, 200), embeddingModel: embeddingModel ?? undefined };
  } catch (error) {
    throw signal.aborted
      ? new CarrelError("provider_error", `The model gave no answer within ${TIMEOUT_SECONDS} seconds.`)
      : error;
  }
}
