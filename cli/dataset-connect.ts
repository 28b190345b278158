import fs from "node:fs/promises";
import { type Command, Option } from "commander";
import type { z } from "zod";
import { fieldIdAt, fieldNamed, findByName, listNames } from "@/lib/data/field-names";
import {
  connectionSchema,
  type Credentials,
  credentialsSchema,
  parsePostgresUrl,
  type Relation,
  relationName,
  REMADE_WARNING,
  type Tls,
  tlsSchema,
} from "@/lib/data/outside-connection";
import { CarrelError } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";
import { type Api, withApi } from "./client";
import { checkNameIsFree, signFirstGrant } from "./import-file";
import { datasetNamed } from "./look-up";
import { printResult } from "./output";
import { signUpdate } from "./sign-update";

interface CredentialFlags {
  passwordEnv?: string;
  tls?: Tls;
  certificate?: string;
}

interface ConnectFlags extends CredentialFlags {
  name: string;
  table: string;
  lock?: string[];
}

function checked<T>(schema: z.ZodType<T>, given: unknown): T {
  const parsed = schema.safeParse(given);
  if (!parsed.success) throw new CarrelError("invalid_input", describeIssue(parsed.error));
  return parsed.data;
}

/** What the flags say, and otherwise what is `known`. */
async function readCredentials(flags: CredentialFlags, known: Omit<Credentials, "password">): Promise<Credentials> {
  const password = flags.passwordEnv === undefined ? "" : process.env[flags.passwordEnv];
  if (password === undefined) {
    const remedy = "Give its name, not the password.";
    throw new CarrelError("invalid_input", `The variable that --password-env names is not set. ${remedy}`);
  }
  const given =
    flags.certificate &&
    (await fs.readFile(flags.certificate, "utf8").catch(() => {
      throw new CarrelError("invalid_input", `The certificate ${flags.certificate} cannot be read.`);
    }));
  const tls = flags.tls ?? (given ? "verify" : known.tls);
  return checked(credentialsSchema, { password, tls, certificate: given ?? known.certificate });
}

/** `SCHEMA.TABLE`, or a table's name alone when only one schema has it. */
function relationNamed(relations: Relation[], name: string): Relation {
  const all = relations.map((relation) => ({ relation, name: relationName(relation) }));
  const alone = all.filter(({ relation }) => relation.table === name);
  const found = findByName(all, name) ?? (alone.length === 1 ? alone[0] : undefined);
  if (found) return found.relation;
  if (alone.length > 1) throw new CarrelError("invalid_input", `Name one of ${listNames(alone)}.`);
  const others = all.length > 0 ? `It may read ${listNames(all, 40)}.` : "It may read none.";
  throw new CarrelError("not_found", `This user may read no table or view "${name}". ${others}`);
}

async function connect(api: Api, url: string, { name, table, lock = [], ...flags }: ConnectFlags): Promise<void> {
  const address = parsePostgresUrl(url);
  if (address.password) {
    const remedy = "Put it in a variable, and name that with --password-env.";
    throw new CarrelError("invalid_input", `Other programs can see a password in the URL. ${remedy}`);
  }
  const connection = checked(connectionSchema, { ...address, ...(await readCredentials(flags, address)) });
  await checkNameIsFree(api, name);
  const relation = relationNamed(await api.outside.tables.mutate({ connection }), table);
  const { datasetId, fingerprint, columns } = await api.outside.preview.mutate({ connection, relation });
  const locked = lock.map((field) => fieldNamed({ name, fields: columns }, field));
  const signed = await signFirstGrant(
    api,
    datasetId,
    columns.map((_, at) => fieldIdAt(at)),
  );
  const added = await api.outside.connect.mutate({
    datasetId,
    connection,
    relation,
    fingerprint,
    name,
    lock,
    ...signed,
  });
  const summary = `Connected "${name}". Fields: ${listNames(columns, 40)}. Locked: ${listNames(locked) || "no field"}.`;
  printResult(added, [summary, ...added.warnings].join("\n"));
}

async function refresh(api: Api, name: string, lock: string[], acceptsRemade: boolean): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const datasetId = dataset.id;
  const { plan, fingerprint, isRemade } = await api.outside.previewRefresh.mutate({ datasetId });
  if (isRemade && !acceptsRemade) throw new CarrelError("conflict", `${REMADE_WARNING} To accept that, add --remade.`);
  const { fields, grant } = await signUpdate(api, dataset, plan, lock);
  const done = await api.outside.refresh.mutate({ datasetId, version: plan.version, fingerprint, lock, grant });
  const added = fields.filter(({ change }) => change === "new").map((field) => field.name);
  printResult(
    { ...done, added, removed: plan.removed.map((field) => field.name) },
    [`Refreshed the fields of "${dataset.name}".`, ...done.warnings].join("\n"),
  );
}

async function changePassword(api: Api, name: string, flags: CredentialFlags): Promise<void> {
  const { id: datasetId } = await datasetNamed(api, name);
  const source = await api.outside.source.query({ datasetId });
  if (!source) throw new CarrelError("not_found", `"${name}" is not a live dataset.`);
  await api.outside.changeCredentials.mutate({ datasetId, credentials: await readCredentials(flags, source) });
  printResult({ ok: true }, `"${name}" now connects with the new password.`);
}

function withCredentialFlags(command: Command, needsPassword: boolean): Command {
  const password = new Option("--password-env <variable>", "the environment variable that holds the password");
  return command
    .addOption(password.makeOptionMandatory(needsPassword))
    .addOption(new Option("--tls <choice>", "whether to encrypt, and to verify the server").choices(tlsSchema.options))
    .option("--certificate <file>", "the PEM certificate of the authority to trust");
}

function lockOption(): Option {
  return new Option("--lock <field>", "a field that no request can reach; repeat it for more").argParser(
    (field, earlier: string[] | undefined) => [...(earlier ?? []), field],
  );
}

export function addConnectCommands(dataset: Command): void {
  withCredentialFlags(dataset.command("connect"), false)
    .description("add a table or view in an outside Postgres as a live dataset that you own")
    .argument("<url>", "postgres://user@host:5432/database, without the password")
    .requiredOption("--table <name>", "the table or view, as TABLE or SCHEMA.TABLE")
    .requiredOption("--name <name>", "the dataset's name")
    .addOption(lockOption())
    .action((url: string, flags: ConnectFlags) => withApi((api) => connect(api, url, flags)));
  dataset
    .command("refresh")
    .description("give a live dataset that you own the fields that its table has now")
    .argument("<dataset>")
    .addOption(lockOption())
    .option("--remade", "accept a table that was dropped and made anew")
    .action((name: string, { lock = [], remade = false }: { lock?: string[]; remade?: boolean }) =>
      withApi((api) => refresh(api, name, lock, remade)),
    );
  withCredentialFlags(dataset.command("password"), true)
    .description("change the password that a live dataset of yours connects with")
    .argument("<dataset>")
    .action((name: string, flags: CredentialFlags) => withApi((api) => changePassword(api, name, flags)));
}
