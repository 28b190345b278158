import type { Command } from "commander";
import { DEFAULT_ENVELOPE_SECONDS, DEFAULT_GRANT_SECONDS, expiryAfter } from "@/lib/tokens/grant-terms";
import { type Api, withApi } from "./client";
import { describeTerms, describeTtl } from "./describe-terms";
import { datasetNamed, emailsOf, membersWithEmails } from "./look-up";
import { printResult } from "./output";
import { signerForSlice } from "./owner-key";
import {
  fieldIdsOf,
  fieldNamesOf,
  fieldsOption,
  scopeOf,
  type SliceOptions,
  timeOption,
  ttlOption,
  whereOption,
} from "./slice-options";
import { textTable } from "./text-table";

async function add(api: Api, name: string, options: SliceOptions & { to: string; maxTtl?: number }): Promise<void> {
  const { to, fields = "", where, ttl = DEFAULT_ENVELOPE_SECONDS, maxTtl = DEFAULT_GRANT_SECONDS } = options;
  const dataset = await datasetNamed(api, name);
  const holders = await membersWithEmails(api, to);
  const slice = { fieldIds: fieldIdsOf(dataset, fields), scope: scopeOf(dataset, where) };
  const who = `an envelope for ${holders.map(({ email }) => email).join(", ")}`;
  const life = `for ${describeTtl(ttl)}, in grants of at most ${describeTtl(maxTtl)}`;
  const { sign, terms } = await signerForSlice(api, dataset, slice, { who, life });
  const holderIds = holders.map(({ id }) => id);
  const envelope = sign({ ...terms, holderIds, maxTtlSeconds: maxTtl, expiresAt: expiryAfter(ttl) });
  const added = await api.envelopes.add.mutate({ envelope, forEveryone: to === "everyone" });
  printResult(added, `Signed. Its id is ${added.id}.`);
}

async function list(api: Api, name: string): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const members = await api.members.list.query();
  const envelopes = (await api.envelopes.list.query({ datasetId: dataset.id })).map((envelope) => ({
    ...envelope,
    holders: emailsOf(members, envelope.holderIds),
    fields: fieldNamesOf(dataset, envelope.fieldIds),
  }));
  const rows = envelopes.map((each) => [
    each.id,
    each.holders.join(", "),
    each.expiresAt,
    describeTtl(each.maxTtlSeconds),
    describeTerms(dataset, each),
  ]);
  printResult(envelopes, textTable(["id", "for", "until", "longest grant", "terms"], rows));
}

export function addEnvelopeCommands(program: Command): void {
  const envelope = program.command("envelope").description("sign in advance which requests are approved at once");
  envelope
    .command("add")
    .description("sign an envelope on a dataset that you own")
    .argument("<dataset>")
    .requiredOption("--to <emails>", "the people, with commas between them, or `everyone` for every current member")
    .addOption(fieldsOption("the fields, which must include those that --where tests").makeOptionMandatory())
    .addOption(whereOption())
    .addOption(ttlOption("90d"))
    .addOption(timeOption("--max-ttl <time>", "the longest that a grant from it lasts (default: 30d)"))
    .action((name: string, options: Parameters<typeof add>[2]) => withApi((api) => add(api, name, options)));
  envelope
    .command("list")
    .description("list a dataset's envelopes: all of them for its owner, and otherwise those that name you")
    .argument("<dataset>")
    .action((name: string) => withApi((api) => list(api, name)));
  envelope
    .command("revoke")
    .description("end an envelope, and every grant that was made from it")
    .argument("<id>")
    .action((envelopeId: string) =>
      withApi(async (api) => {
        await api.envelopes.revoke.mutate({ envelopeId });
        printResult({ ok: true }, "Revoked.");
      }),
    );
}
