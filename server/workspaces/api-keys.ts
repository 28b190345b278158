import { CarrelError } from "@/lib/errors";
import type { ApiKeyScope } from "@/lib/keys";
import { record } from "../journal/record";
import { currentMember } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { Prisma } from "../platform/generated/client";
import { hashToken, newToken } from "../platform/secrets";
import { holdOwnMembership, type PersonView, withPerson } from "./people";

const LAST_USE_GRAIN_MS = 60_000;

/** What is shown of any key, personal or agent. */
export interface KeyView {
  id: string;
  name: string;
  person: PersonView;
  createdAt: string;
  expiresAt: string | null;
  expired: boolean;
  lastUsedAt: string | null;
}

export interface ApiKeyView extends KeyView {
  scope: ApiKeyScope;
}

interface StoredKey {
  id: string;
  name: string;
  member: { person: PersonView };
  createdAt: Date;
  expiresAt: Date | null;
  lastUsedAt: Date | null;
}

interface Limits {
  scope?: ApiKeyScope;
  /** Without it, the key lasts until it is revoked. */
  ttlSeconds?: number;
}

export function viewKey({ id, name, member, createdAt, expiresAt, lastUsedAt }: StoredKey): KeyView {
  return {
    id,
    name,
    person: member.person,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
    expired: expiresAt !== null && expiresAt <= new Date(),
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
  };
}

/** A busy key or sign-in would otherwise cost a write for each call. */
export function isUseWorthNoting(lastUsedAt: Date | null): boolean {
  return Date.now() - (lastUsedAt?.getTime() ?? 0) > LAST_USE_GRAIN_MS;
}

/** The key is in the result, and nowhere else. */
export async function issueApiKey(
  db: Db,
  personId: string,
  name: string,
  { scope = "full", ttlSeconds }: Limits = {},
): Promise<{ id: string; key: string }> {
  const key = `carrel_${newToken()}`;
  const expiresAt = ttlSeconds === undefined ? null : new Date(Date.now() + ttlSeconds * 1000);
  const { id } = await db.apiKey.create({ data: { personId, name, scope, expiresAt, tokenHash: hashToken(key) } });
  record(db, { type: "api_key.created", apiKeyId: id, personId, scope, expiresAt: expiresAt?.toISOString() ?? null });
  await publish(db, { topic: "keys" });
  return { id, key };
}

/** A key that could make keys would outlive its own revocation. */
export function createApiKey(name: string, limits?: Limits): Promise<{ id: string; key: string }> {
  const { personId, via } = currentMember();
  if (via.kind !== "sign-in") {
    throw new CarrelError("forbidden", "An API key can be made only by its own person, signed in with a browser.");
  }
  return inWorkspace(async (db) => {
    await holdOwnMembership(db);
    return issueApiKey(db, personId, name, limits);
  });
}

export async function loadApiKeys(db: Db, where: Prisma.ApiKeyWhereInput): Promise<ApiKeyView[]> {
  const keys = await db.apiKey.findMany({ where, include: { member: withPerson }, orderBy: { createdAt: "desc" } });
  return keys.map((key) => ({ ...viewKey(key), scope: key.scope }));
}

export function listApiKeys(): Promise<ApiKeyView[]> {
  const { personId } = currentMember();
  return inWorkspace((db) => loadApiKeys(db, { personId }));
}

/** One's own, unless a caller who has checked the right says `anyone`. */
export function revokeApiKey(apiKeyId: string, whose: "own" | "anyone" = "own"): Promise<void> {
  const where = { id: apiKeyId, ...(whose === "own" && { personId: currentMember().personId }) };
  return inWorkspace(async (db) => {
    const key = await db.apiKey.findFirst({ where });
    if (!key || (await db.apiKey.deleteMany({ where })).count === 0)
      throw new CarrelError("not_found", whose === "own" ? "You have no such API key." : "There is no such API key.");
    record(db, { type: "api_key.revoked", apiKeyId, personId: key.personId });
    await publish(db, { topic: "members", personIds: [key.personId] });
    await publish(db, { topic: "keys" });
  });
}
