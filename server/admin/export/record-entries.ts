import { scopeSchema } from "@/lib/data/scope";
import { isLive } from "../../datasets/dataset-table";
import { DEFAULT_TEXTS } from "../../gate/policy/current-policy";
import { type Db, inWorkspace } from "../../platform/database";
import { withPerson } from "../../workspaces/people";
import { jsonEntry, type ZipEntry } from "./write-zip";

// Each list names its columns, so that one added to a table later is left out until someone decides otherwise (P2).

const byAge = { orderBy: { createdAt: "asc" } } as const;

async function members(db: Db): Promise<unknown> {
  const select = { role: true, createdAt: true, removedAt: true, ...withPerson.select };
  return (await db.member.findMany({ select, ...byAge })).map(({ person, ...member }) => ({ ...person, ...member }));
}

function agents(db: Db): Promise<unknown> {
  const limits = { maxSteps: true, maxToolCalls: true, maxTokens: true, maxSeconds: true };
  const select = { id: true, name: true, instructions: true, modelId: true, tools: true, ...limits };
  return db.agent.findMany({ select, ...byAge });
}

async function models(db: Db): Promise<unknown> {
  const select = { id: true, name: true, kind: true, providerModel: true, embeddingModel: true, url: true };
  // A gateway's path or query often holds a token.
  return (await db.model.findMany({ select, ...byAge })).map(({ url, ...model }) => ({
    ...model,
    origin: url && URL.canParse(url) ? new URL(url).origin : null,
  }));
}

async function policies(db: Db): Promise<unknown> {
  const select = { version: true, cedar: true, rules: true, note: true, authorId: true, createdAt: true };
  const saved = await db.policyVersion.findMany({ select, orderBy: { version: "asc" } });
  return [{ version: 0, ...DEFAULT_TEXTS, note: "The default policy" }, ...saved];
}

async function datasets(db: Db): Promise<unknown> {
  const fields = {
    select: { id: true, name: true, type: true, locked: true, removed: true },
    orderBy: { position: "asc" },
  } as const;
  const key = { rootPublicKey: true, keyVersion: true };
  const select = { id: true, name: true, ownerId: true, tableName: true, createdAt: true, ...key, fields };
  return (await db.dataset.findMany({ select, ...byAge })).map(({ tableName, ...dataset }) => ({
    ...dataset,
    live: isLive({ tableName }),
  }));
}

/** A scope's values are cells. The fields that it tests are not. */
function withScope({ scope, ...terms }: { scope: unknown }, withValues: boolean): unknown {
  const scopeFieldIds = scopeSchema.parse(scope).map(({ field }) => field);
  return { ...terms, scopeFieldIds, ...(withValues && { scope }) };
}

/** Who is in the workspace, how it is set up, and who may read what. */
export async function* recordEntries(withScopeValues: boolean): AsyncGenerator<ZipEntry, void> {
  const times = { createdAt: true, expiresAt: true, revokedAt: true };
  const terms = { id: true, datasetId: true, fieldIds: true, scope: true, forEveryone: true, ...times };
  const grants = async (db: Db): Promise<unknown> => {
    const select = { ...terms, holderId: true, origin: true, passToIds: true, parentId: true, envelopeId: true };
    return (await db.grant.findMany({ select, ...byAge })).map((grant) => withScope(grant, withScopeValues));
  };
  const envelopes = async (db: Db): Promise<unknown> => {
    const select = { ...terms, holderIds: true, maxTtlSeconds: true };
    return (await db.envelope.findMany({ select, ...byAge })).map((envelope) => withScope(envelope, withScopeValues));
  };
  for (const [name, read] of Object.entries({ members, agents, models, policies, datasets, grants, envelopes }))
    yield jsonEntry(`${name}.json`, await inWorkspace(read));
}
