import { randomUUID } from "node:crypto";
import { z } from "zod";
import { findByName, listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { type ProviderKind, providerKindSchema } from "@/lib/providers";
import { type Prices, pricesSchema } from "@/lib/usage/prices";
import { type DestinationView, viewDestination } from "../access/allowances";
import { record } from "../journal/record";
import { currentAdmin, currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { Model } from "../platform/generated/client";
import { checkOutboundUrl } from "../platform/outbound-address";
import { decryptAtRest, encryptAtRest } from "../platform/secrets";
import { site } from "../platform/site";
import { pricesOf, resolvePrices } from "./model-prices";
import type { ProviderSettings } from "./providers/connect-provider";

export const modelSettingsSchema = z.object({
  kind: providerKindSchema,
  model: z.string().trim().min(1, "Give the provider's name for the model.").max(200),
  /** For measuring drift. Left out, a saved model keeps its own. Null removes it. */
  embeddingModel: z.string().trim().min(1, "Give the provider's name for the embedding model.").max(200).nullish(),
  url: z
    .url({ protocol: /^https?$/, error: "The address must start with http:// or https://." })
    .max(2000)
    .nullish(),
  /** Left out, a saved model keeps its key. Null removes it. */
  apiKey: z
    .string()
    .trim()
    .max(4000)
    .regex(/^[ -~]+$/, "The key must be one line of plain characters.")
    .nullish(),
});
export type ModelSettings = z.infer<typeof modelSettingsSchema>;

export const modelSchema = modelSettingsSchema.extend({
  ...pricesSchema.shape,
  name: z
    .string()
    .trim()
    .min(1, "Give the model a name.")
    .max(60)
    .regex(/^\P{Cc}*$/u, "A model's name must be on one line."),
});
type ModelInput = z.infer<typeof modelSchema>;

export interface ModelView extends DestinationView, Prices {
  kind: ProviderKind;
  model: string;
  embeddingModel: string | null;
  /** For admins. Everyone sees its host, in `provider`. */
  url: string | null;
  hasKey: boolean;
}

export function settingsOf(model: Model): ProviderSettings {
  const apiKey = model.secret && decryptAtRest(model.secret, `model ${model.id}`);
  return { kind: providerKindSchema.parse(model.kind), model: model.providerModel, url: model.url, apiKey };
}

/** Checks what an admin entered, and fills in the key that `saved` keeps. */
export function resolveSettings({ kind, model, url = null, apiKey }: ModelSettings, saved?: Model): ProviderSettings {
  if (url !== null) {
    const { username, password, search } = new URL(url);
    if (username || password || search) {
      throw new CarrelError(
        "invalid_input",
        "The address cannot hold a password or a query. Enter the secret as the key.",
      );
    }
    checkOutboundUrl(url, site().allowHosts);
  } else if (kind === "openai-compatible") {
    throw new CarrelError(
      "invalid_input",
      "An OpenAI-compatible server needs its address, such as https://openrouter.ai/api/v1.",
    );
  }
  if (apiKey !== undefined || !saved?.secret) return { kind, model, url, apiKey: apiKey ?? null };
  // Otherwise an admin could read a write-only key by pointing its model at a server of their own.
  if (saved.kind !== kind || saved.url !== url)
    throw new CarrelError("invalid_input", "The address has changed, so enter the key again.");
  return { ...settingsOf(saved), model };
}

export function resolveEmbeddingModel({ kind, embeddingModel }: ModelSettings, saved?: Model): string | null {
  const resolved = embeddingModel === undefined ? (saved?.embeddingModel ?? null) : embeddingModel;
  if (resolved !== null && kind === "anthropic")
    throw new CarrelError("invalid_input", "Anthropic offers no embedding model, so this model cannot have one.");
  return resolved;
}

export async function loadModel(db: Db, id: string): Promise<Model> {
  const model = await db.model.findUnique({ where: { id } });
  if (!model) throw new CarrelError("not_found", "That model does not exist.");
  return model;
}

function columnsOf(
  id: string,
  name: string,
  { kind, model, url, apiKey }: ProviderSettings,
): Pick<Model, "id" | "name" | "kind" | "providerModel" | "url" | "secret"> {
  return { id, name, kind, providerModel: model, url, secret: apiKey && encryptAtRest(apiKey, `model ${id}`) };
}

async function checkNameIsFree(db: Db, id: string, name: string): Promise<void> {
  if (findByName(await db.model.findMany({ where: { id: { not: id } } }), name)) {
    throw new CarrelError("conflict", `There is a model named "${name}" already.`);
  }
}

export function addModel({ name, ...settings }: ModelInput): Promise<{ id: string }> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const id = randomUUID();
    await checkNameIsFree(db, id, name);
    const embeddingModel = resolveEmbeddingModel(settings);
    const model = await db.model.create({
      data: { ...columnsOf(id, name, resolveSettings(settings)), embeddingModel, ...resolvePrices(settings) },
    });
    record(db, {
      type: "model.added",
      modelId: id,
      name,
      provider: viewDestination(model).provider,
      ...resolvePrices(settings),
    });
    await publish(db, { topic: "models" });
    return { id };
  });
}

/** A new address or key raises that version, which voids what owners allowed for the old one. */
export function updateModel(id: string, { name, ...settings }: ModelInput): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    // Held, so that a change made at the same moment cannot slip in under the version that this one compares with.
    await db.$executeRaw`SELECT FROM "Model" WHERE id = ${id} FOR NO KEY UPDATE`;
    const saved = await loadModel(db, id);
    await checkNameIsFree(db, id, name);
    const [before, after] = [settingsOf(saved), resolveSettings(settings, saved)];
    const embeddingModel = resolveEmbeddingModel(settings, saved);
    // A router may send another embedding model's texts to another provider. Removing one sends nothing anywhere new.
    const newEmbeddings = embeddingModel !== null && embeddingModel !== saved.embeddingModel;
    const newAddress =
      before.kind !== after.kind || before.url !== after.url || before.model !== after.model || newEmbeddings;
    const newSecret = settings.apiKey !== undefined && (before.apiKey !== null || after.apiKey !== null);
    const versions = {
      addressVersion: saved.addressVersion + Number(newAddress),
      secretVersion: saved.secretVersion + Number(newSecret),
    };
    const prices = resolvePrices(settings, saved);
    const model = await db.model.update({
      where: { id },
      data: {
        ...columnsOf(id, name, after),
        embeddingModel,
        ...prices,
        ...versions,
        ...(newSecret && { secretChangedAt: new Date() }),
      },
    });
    record(db, {
      type: "model.changed",
      modelId: id,
      name,
      provider: viewDestination(model).provider,
      ...prices,
      ...versions,
    });
    await publish(db, { topic: "models" });
  });
}

export function removeModel(id: string): Promise<void> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const { name } = await loadModel(db, id);
    const agents = await db.agent.findMany({ where: { modelId: id } });
    if (agents.length > 0)
      throw new CarrelError(
        "conflict",
        `"${name}" is used by ${listNames(agents)}. Change or remove each agent first.`,
      );
    await db.model.delete({ where: { id } });
    record(db, { type: "model.removed", modelId: id });
    await publish(db, { topic: "models" });
  });
}

export async function listModels(): Promise<ModelView[]> {
  const isAdmin = currentMember().role === "admin";
  const models = await inWorkspace((db) => db.model.findMany({ orderBy: { name: "asc" } }));
  return models.map((model) => ({
    ...viewDestination(model),
    kind: providerKindSchema.parse(model.kind),
    model: model.providerModel,
    embeddingModel: model.embeddingModel,
    url: isAdmin ? model.url : null,
    hasKey: model.secret !== null,
    ...pricesOf(model),
  }));
}
