import type { Command } from "commander";
import { DEFAULT_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import { type Api, withApi } from "./client";
import { describeTerms } from "./describe-terms";
import { datasetNamed, memberWithEmail } from "./look-up";
import { printResult } from "./output";
import { signAsOwner } from "./owner-key";
import { fieldIdsOf, fieldsOption, scopeOf, type SliceOptions, ttlOption, whereOption } from "./slice-options";
import { textTable } from "./text-table";

async function add(
  api: Api,
  name: string,
  { to, fields = "", where, ttl = DEFAULT_GRANT_SECONDS }: SliceOptions & { to: string },
): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const holder = await memberWithEmail(api, to);
  const slice = { fieldIds: fieldIdsOf(dataset, fields), scope: scopeOf(dataset, where) };
  const added = await api.grants.add.mutate(await signAsOwner(api, dataset, holder, slice, ttl));
  printResult(added, `Granted. Its id is ${added.id}.`);
}

async function list(api: Api, name: string): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const grants = await api.grants.list.query({ datasetId: dataset.id });
  const rows = grants.map((grant) => {
    const terms = `${describeTerms(dataset, grant)}${grant.reachesNoRow ? " (reaches no row)" : ""}`;
    return [grant.id, grant.holder.email, grant.expiresAt, terms];
  });
  const namesOf = (ids: string[]): string[] =>
    dataset.fields.filter(({ id }) => ids.includes(id)).map((field) => field.name);
  printResult(
    grants.map((grant) => ({ ...grant, fields: namesOf(grant.fieldIds) })),
    textTable(["id", "holder", "until", "terms"], rows),
  );
}

export function addGrantCommands(program: Command): void {
  const grant = program.command("grant").description("give and end access to datasets that you own");
  grant
    .command("add")
    .description("sign a grant for one person")
    .argument("<dataset>")
    .requiredOption("--to <email>", "the person")
    .addOption(fieldsOption("the fields, which must include those that --where tests").makeOptionMandatory())
    .addOption(whereOption())
    .addOption(ttlOption("30d"))
    .action((name: string, options: Parameters<typeof add>[2]) => withApi((api) => add(api, name, options)));
  grant
    .command("list")
    .description("list a dataset's grants: all of them for its owner, and otherwise your own")
    .argument("<dataset>")
    .action((name: string) => withApi((api) => list(api, name)));
  grant
    .command("revoke")
    .description("end a grant, which also seals the answers that it had opened")
    .argument("<id>")
    .action((grantId: string) =>
      withApi(async (api) => {
        await api.grants.revoke.mutate({ grantId });
        printResult({ ok: true }, "Revoked.");
      }),
    );
}
