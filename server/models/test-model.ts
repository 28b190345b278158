import { CarrelError } from "@/lib/errors";
import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { site } from "../platform/site";
import { loadModel, type ModelSettings, resolveSettings } from "./model-store";
import { providerModel } from "./providers/provider-model";

const TIMEOUT_SECONDS = 60;

/** Sends one fixed sentence, and nothing of the workspace. With `savedId` it can use that model's stored key. */
export async function testModel(settings: ModelSettings, savedId: string | undefined): Promise<{ reply: string }> {
  currentAdmin();
  const saved = savedId === undefined ? undefined : await inWorkspace((db) => loadModel(db, savedId));
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    const { message } = await providerModel(
      resolveSettings(settings, saved),
      site().allowHosts,
    )({
      instructions: "This is a connection test.",
      messages: [{ role: "user", text: "Reply with the word OK." }],
      tools: [],
      signal,
      onText: () => undefined,
    });
    return { reply: message.text.slice(0, 200) };
  } catch (error) {
    throw signal.aborted
      ? new CarrelError("provider_error", `The model gave no answer within ${TIMEOUT_SECONDS} seconds.`)
      : error;
  }
}
