import { CarrelError } from "@/lib/errors";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { hashToken, newToken } from "../platform/secrets";

export interface ApiKeyView {
  id: string;
  name: string;
  createdAt: string;
  lastUsedAt: string | null;
}

/** The key is in the result, and nowhere else. */
export async function issueApiKey(db: Db, personId: string, name: string): Promise<{ id: string; key: string }> {
  const key = `carrel_${newToken()}`;
  const { id } = await db.apiKey.create({ data: { personId, name, tokenHash: hashToken(key) } });
  record(db, { type: "api_key.created", apiKeyId: id, personId });
  await publish(db, { topic: "members", personIds: [personId] });
  return { id, key };
}

/** A key that could make keys would outlive its own revocation. */
export function createApiKey(name: string): Promise<{ id: string; key: string }> {
  const { personId, via } = currentMember();
  if (via.kind !== "sign-in") {
    throw new CarrelError("forbidden", "An API key can be made only by its own person, signed in with a browser.");
  }
  return inWorkspace((db) => issueApiKey(db, personId, name));
}

export async function listApiKeys(): Promise<ApiKeyView[]> {
  const { personId } = currentMember();
  const keys = await inWorkspace((db) => db.apiKey.findMany({ where: { personId }, orderBy: { createdAt: "desc" } }));
  return keys.map(({ id, name, createdAt, lastUsedAt }) => ({
    id,
    name,
    createdAt: createdAt.toISOString(),
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
  }));
}

export function revokeApiKey(apiKeyId: string): Promise<void> {
  const { personId } = currentMember();
  return inWorkspace(async (db) => {
    const { count } = await db.apiKey.deleteMany({ where: { id: apiKeyId, personId } });
    if (count === 0) throw new CarrelError("not_found", "You have no such API key.");
    record(db, { type: "api_key.revoked", apiKeyId, personId });
    await publish(db, { topic: "members", personIds: [personId] });
  });
}
