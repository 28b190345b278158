import type { Command } from "commander";
import { intersectScopes } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import { describeChain } from "@/lib/grant-chain";
import { DEFAULT_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import { type Api, withApi } from "./client";
import { describeTerms } from "./describe-terms";
import { datasetNamed, membersWithEmails, memberWithEmail } from "./look-up";
import { printResult } from "./output";
import { signAsOwner } from "./owner-key";
import {
  fieldIdsOf,
  fieldNamesOf,
  fieldsOption,
  scopeOf,
  type SliceOptions,
  ttlOption,
  whereOption,
} from "./slice-options";
import { textTable } from "./text-table";

async function add(
  api: Api,
  name: string,
  { to, passTo, fields = "", where, ttl = DEFAULT_GRANT_SECONDS }: SliceOptions & { to: string; passTo?: string },
): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const holder = await memberWithEmail(api, to);
  const slice = { fieldIds: fieldIdsOf(dataset, fields), scope: scopeOf(dataset, where) };
  const others = (passTo ? await membersWithEmails(api, passTo) : []).filter(({ id }) => id !== holder.id);
  const added = await api.grants.add.mutate(await signAsOwner(api, dataset, holder, slice, ttl, others));
  printResult(added, `Granted. Its id is ${added.id}.`);
}

async function list(api: Api, name: string): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const grants = await api.grants.list.query({ datasetId: dataset.id });
  const rows = grants.map((grant) => {
    const terms = `${describeTerms(dataset, grant)}${grant.reachesNoRow ? " (reaches no row)" : ""}`;
    return [grant.id, grant.holder.email, grant.expiresAt, describeChain(grant), terms];
  });
  printResult(
    grants.map((grant) => ({ ...grant, fields: fieldNamesOf(dataset, grant.fieldIds) })),
    textTable(["id", "holder", "until", "chain", "terms"], rows),
  );
}

/** From the one of the caller's grants that can give it for longest. */
async function pass(
  api: Api,
  name: string,
  options: SliceOptions & { to: string; mayPassOn?: true; from?: string },
): Promise<void> {
  const { to, from, fields = "", where, ttl: ttlSeconds, mayPassOn } = options;
  const dataset = await datasetNamed(api, name);
  const { me } = await api.workspaces.current.query();
  const { id: holderId } = await memberWithEmail(api, to);
  const [fieldIds, scope] = [fieldIdsOf(dataset, fields), scopeOf(dataset, where)];
  const own = (await api.grants.list.query({ datasetId: dataset.id }))
    .filter(({ holder, expired }) => holder.id === me.id && !expired)
    .sort((a, b) => b.expiresAt.localeCompare(a.expiresAt));
  const allowed = own.filter(({ passToIds }) => passToIds.includes(holderId));
  const fitting = allowed.find(
    (grant) => fieldIds.every((id) => grant.fieldIds.includes(id)) && intersectScopes(grant.scope, scope),
  );
  // With none that fits, the server's refusal of the nearest one names the cause.
  const grantId = from ?? (fitting ?? allowed[0] ?? own[0])?.id;
  if (!grantId) throw new CarrelError("not_found", `You hold no grant on "${dataset.name}".`);
  const passed = await api.grants.pass.mutate({ grantId, holderId, fieldIds, scope, ttlSeconds, mayPassOn });
  printResult(passed, `Passed on, until ${passed.expiresAt}. Its id is ${passed.id}.`);
}

async function reads(api: Api, name: string): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const found = (await api.grants.reads.query({ datasetId: dataset.id })).map((read) => ({
    ...read,
    fields: fieldNamesOf(dataset, read.fieldIds),
  }));
  const rows = found.map(({ person, byAgent, lastAt, queries, exports, fields }) => [
    person.email,
    lastAt,
    String(queries),
    String(exports),
    byAgent ? "(through an agent)" : fields.join(", "),
  ]);
  printResult(found, textTable(["reader", "last", "queries", "exports", "fields"], rows));
}

export function addGrantCommands(program: Command): void {
  const grant = program.command("grant").description("give, pass on and end access to datasets");
  grant
    .command("add")
    .description("sign a grant for one person")
    .argument("<dataset>")
    .requiredOption("--to <email>", "the person")
    .addOption(fieldsOption("the fields, which must include those that --where tests").makeOptionMandatory())
    .addOption(whereOption())
    .addOption(ttlOption("30d"))
    .option(
      "--pass-to <emails>",
      "let them pass on a narrower grant to these people, or to `everyone` who is a member now",
    )
    .action((name: string, options: Parameters<typeof add>[2]) => withApi((api) => add(api, name, options)));
  grant
    .command("pass")
    .description("pass on a part of a grant of yours, where its owner allowed that")
    .argument("<dataset>")
    .requiredOption("--to <email>", "the person")
    .addOption(fieldsOption("the fields; those that the scope tests are added").makeOptionMandatory())
    .addOption(whereOption())
    .addOption(ttlOption("30d, and never past your own grant"))
    .option("--from <id>", "the grant to pass on, if you hold several")
    .option("--may-pass-on", "let them pass it on too")
    .action((name: string, options: Parameters<typeof pass>[2]) => withApi((api) => pass(api, name, options)));
  grant
    .command("reads")
    .description("list who else read a dataset of yours in the last 30 days")
    .argument("<dataset>")
    .action((name: string) => withApi((api) => reads(api, name)));
  grant
    .command("list")
    .description("list a dataset's grants: all of them for its owner, and otherwise those you hold or passed on")
    .argument("<dataset>")
    .action((name: string) => withApi((api) => list(api, name)));
  grant
    .command("revoke")
    .description("end a grant and all that was passed on from it, which seals the answers that they had opened")
    .argument("<id>")
    .action((grantId: string) =>
      withApi(async (api) => {
        await api.grants.revoke.mutate({ grantId });
        printResult({ ok: true }, "Revoked.");
      }),
    );
}
