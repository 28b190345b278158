import { viewDestination } from "../access/allowances";
import { record } from "../journal/record";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { encryptAtRest } from "../platform/secrets";
import { loadModel } from "./model-store";

export interface SecretView {
  modelId: string;
  model: string;
  provider: string;
  hasSecret: boolean;
  /** Null when it never had one, or the time is not known. */
  changedAt: string | null;
  /** How many owners' allowances a change would void. */
  allowances: number;
}

export async function listSecrets(db: Db): Promise<SecretView[]> {
  const models = await db.model.findMany({ include: { allowances: true }, orderBy: { name: "asc" } });
  return models.map((model) => {
    const { id: modelId, name, provider, addressVersion, secretVersion } = viewDestination(model);
    const hasSecret = model.secret !== null;
    const changedAt = model.secretChangedAt ?? (hasSecret && secretVersion === 1 ? model.createdAt : null);
    const { length: allowances } = model.allowances.filter(
      (each) => each.addressVersion === addressVersion && each.secretVersion === secretVersion,
    );
    return { modelId, model: name, provider, hasSecret, changedAt: changedAt?.toISOString() ?? null, allowances };
  });
}

/** Null removes it. Either way its version rises, which voids what owners allowed under the old one. */
export function setModelSecret(modelId: string, apiKey: string | null): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    if ((await loadModel(db, modelId)).secret === null && apiKey === null) return;
    const secret = apiKey && encryptAtRest(apiKey, `model ${modelId}`);
    const { name, secretVersion } = await db.model.update({
      where: { id: modelId },
      data: { secret, secretVersion: { increment: 1 }, secretChangedAt: new Date() },
    });
    record(db, { type: secret ? "model.secret_replaced" : "model.secret_removed", modelId, name, secretVersion });
    await publish(db, { topic: "models" });
  });
}
