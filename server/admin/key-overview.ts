import { type AgentKeyView, outlineAgentKeys } from "../access/agent-keys/read-agent-keys";
import { loadDatasets } from "../access/dataset-record";
import { listSecrets, type SecretView } from "../models/model-secrets";
import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { type ApiKeyView, loadApiKeys } from "../workspaces/api-keys";
import type { PersonView } from "../workspaces/people";

export interface KeyOverview {
  apiKeys: ApiKeyView[];
  agentKeys: AgentKeyView[];
  secrets: SecretView[];
  /** Public halves. The server never holds the others (P2). */
  rootKeys: { datasetId: string; dataset: string; owner: PersonView; publicKey: string; version: number }[];
}

export function readKeyOverview(): Promise<KeyOverview> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const datasets = await loadDatasets(db);
    return {
      apiKeys: await loadApiKeys(db, {}),
      agentKeys: await outlineAgentKeys(db, datasets),
      secrets: await listSecrets(db),
      rootKeys: datasets.map(({ id, name, owner, rootPublicKey, keyVersion }) => {
        return { datasetId: id, dataset: name, owner, publicKey: rootPublicKey, version: keyVersion };
      }),
    };
  });
}
