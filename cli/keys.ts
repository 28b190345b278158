import type { Command } from "commander";
import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { NO_TOOLS_YET, scopeNames } from "@/lib/keys";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { datasetNamed } from "./look-up";
import { printResult } from "./output";
import { fieldIdsOf, fieldsOption, scopeOf, type SliceOptions, ttlOption, whereOption } from "./slice-options";
import { textTable } from "./text-table";

type Key = Omit<Outputs["apiKeys"]["list"][number], "scope">;
interface Whose {
  all?: true;
}

const HEADINGS = ["name", "person", "expires", "last used"];

function cellsOf({ name, person, expiresAt, expired, lastUsedAt }: Key): string[] {
  return [name, person.email, expired ? "expired" : (expiresAt ?? "never"), lastUsedAt ?? "never"];
}

async function add(api: Api, name: string, options: SliceOptions & { dataset: string }): Promise<void> {
  const { fields = "", where, ttl: ttlSeconds } = options;
  const dataset = await datasetNamed(api, options.dataset);
  const slice = { datasetId: dataset.id, fieldIds: fieldIdsOf(dataset, fields), scope: scopeOf(dataset, where) };
  const made = await api.agentKeys.create.mutate({ name, slices: [slice], ttlSeconds });
  printResult(made, `${made.key}\nShown only now. It expires at ${made.expiresAt}. ${NO_TOOLS_YET}`);
}

async function agentKeys(api: Api, { all }: Whose): Promise<Outputs["adminKeys"]["list"]["agentKeys"]> {
  return all ? (await api.adminKeys.list.query()).agentKeys : api.agentKeys.list.query();
}

async function list(api: Api, whose: Whose): Promise<void> {
  const keys = await agentKeys(api, whose);
  const rows = keys.map((key) => {
    const slices = key.slices.map(
      ({ dataset, fields, rowsLimited }) => `${dataset}: ${fields.join(", ")}${rowsLimited ? " (some rows)" : ""}`,
    );
    return [...cellsOf(key), slices.join("; ")];
  });
  printResult(keys, textTable([...HEADINGS, "slices"], rows));
}

async function isAdmin(api: Api): Promise<boolean> {
  return (await api.workspaces.current.query()).me.role === "admin";
}

async function revoke(api: Api, name: string): Promise<void> {
  const all = (await isAdmin(api)) || undefined;
  const { id: agentKeyId } = named("agent key", await agentKeys(api, { all }), name);
  await (all ? api.adminKeys.revokeAgentKey : api.agentKeys.revoke).mutate({ agentKeyId });
  printResult({ ok: true }, "Revoked.");
}

async function secrets(api: Api): Promise<void> {
  const found = (await api.adminKeys.list.query()).secrets;
  const rows = found.map(({ model, hasSecret, changedAt }) => [model, hasSecret ? "yes" : "no", changedAt ?? ""]);
  printResult(found, textTable(["model", "has a secret", "changed"], rows));
}

async function setSecret(api: Api, name: string, apiKey: string | null): Promise<void> {
  const found = (await api.adminKeys.list.query()).secrets.map((secret) => ({ ...secret, name: secret.model }));
  const { modelId, allowances: voided } = named("model", found, name);
  await api.adminKeys.setSecret.mutate({ modelId, apiKey });
  printResult({ voided }, `${apiKey ? "Replaced" : "Removed"}. Allowances that this voided: ${voided}.`);
}

function secretIn(variable: string): string {
  const secret = process.env[variable];
  if (!secret) throw new CarrelError("invalid_input", `The variable ${variable} is not set.`);
  return secret;
}

async function roots(api: Api): Promise<void> {
  const { rootKeys } = await api.adminKeys.list.query();
  const rows = rootKeys.map(({ dataset, owner, version, publicKey }) => [
    dataset,
    owner.email,
    `${version}`,
    publicKey,
  ]);
  printResult(rootKeys, textTable(["dataset", "owner", "version", "public key"], rows));
}

async function listPersonal(api: Api, { all }: Whose): Promise<void> {
  const keys = all ? (await api.adminKeys.list.query()).apiKeys : await api.apiKeys.list.query();
  const rows = keys.map((key) => [key.id, ...cellsOf(key), scopeNames[key.scope]]);
  printResult(keys, textTable(["id", ...HEADINGS, "scope"], rows));
}

async function revokePersonal(api: Api, apiKeyId: string): Promise<void> {
  await ((await isAdmin(api)) ? api.adminKeys.revokeApiKey : api.apiKeys.revoke).mutate({ apiKeyId });
  printResult({ ok: true }, "Revoked.");
}

export function addKeyCommands(program: Command): void {
  const key = program.command("key").description("agent keys, provider secrets and datasets' public keys");
  key
    .command("add")
    .description("make an agent key for a slice of your grants; no tool accepts one yet")
    .argument("<name>")
    .requiredOption("--dataset <name>", "the dataset")
    .addOption(fieldsOption("the fields; those that --where tests are added").makeOptionMandatory())
    .addOption(whereOption())
    .addOption(ttlOption("30d, and 1y at most"))
    .action((name: string, options: Parameters<typeof add>[2]) => withApi((api) => add(api, name, options)));
  key
    .command("list")
    .description("list your agent keys")
    .option("--all", "as an admin, everyone's")
    .action((whose: Whose) => withApi((api) => list(api, whose)));
  key
    .command("revoke")
    .description("end an agent key of yours, or as an admin anyone's")
    .argument("<name>")
    .action((name: string) => withApi((api) => revoke(api, name)));
  key
    .command("secrets")
    .description("as an admin, list which models have a secret")
    .action(() => withApi(secrets));
  key
    .command("set-secret")
    .description("as an admin, replace a model's secret, which voids its allowances")
    .argument("<model>")
    .requiredOption("--key-env <variable>", "the environment variable that holds it")
    .action((name: string, { keyEnv }: { keyEnv: string }) => withApi((api) => setSecret(api, name, secretIn(keyEnv))));
  key
    .command("remove-secret")
    .description("as an admin, remove a model's secret, which voids its allowances")
    .argument("<model>")
    .action((name: string) => withApi((api) => setSecret(api, name, null)));
  key
    .command("roots")
    .description("as an admin, list each dataset's public root key")
    .action(() => withApi(roots));

  const personal = program.command("api-key").description("personal API keys, which are made in the browser");
  personal
    .command("list")
    .description("list your API keys")
    .option("--all", "as an admin, everyone's")
    .action((whose: Whose) => withApi((api) => listPersonal(api, whose)));
  personal
    .command("revoke")
    .description("end an API key of yours, or as an admin anyone's")
    .argument("<id>")
    .action((id: string) => withApi((api) => revokePersonal(api, id)));
}
