import { CarrelError } from "@/lib/errors";
import type { Proposal } from "../gate/caller";
import { MOST_DRIFT } from "../gate/policy/decide";
import { recordNow } from "../journal/record";
import { settingsOf } from "../models/model-store";
import { similarity } from "../models/providers/embed";
import type { Model } from "../platform/generated/client";
import { site } from "../platform/site";
import { chargeFor } from "../usage/charge";
import type { ClaimedRun } from "./claimed-run";
import { meterCall } from "./meter-run";

/** By the run's own provider, which has seen the request and wrote the call. So no new destination learns of either. */
export function driftMeasure(claimed: ClaimedRun, model: Model | null, signal: AbortSignal): Proposal["measureDrift"] {
  if (!model?.embeddingModel) return undefined;
  const { steps } = claimed;
  const prices = { inputPrice: model.embeddingPrice, outputPrice: 0 };
  const settings = { ...settingsOf(model), model: model.embeddingModel };
  return async (call) => {
    const request = steps.findLast((step) => step.role === "user")?.text ?? "";
    await recordNow({ type: "model.embedded", modelId: model.id, step: steps.length });
    let inputTokens = 0;
    const onUsed = (tokens: number): void => void (inputTokens = tokens);
    try {
      const alike = await similarity(settings, site().allowHosts, [request, call], { signal, onUsed });
      return Math.round(MOST_DRIFT * (1 - Math.max(0, alike)));
    } catch (error) {
      // Without the signal a person decides. That neither lets the call by nor denies it.
      if (error instanceof CarrelError) return MOST_DRIFT;
      throw error;
    } finally {
      if (inputTokens > 0) await meterCall(claimed, chargeFor({ inputTokens, outputTokens: 0 }, prices));
    }
  };
}
