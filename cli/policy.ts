import { type Command, InvalidArgumentError } from "commander";
import { CarrelError } from "@/lib/errors";
import { describeCauses, describeDryRun, describeOutcome } from "@/lib/policy/describe-dry-run";
import { type Api, withApi } from "./client";
import { printProgress, printResult } from "./output";
import { readTextFile } from "./read-file";
import { textTable } from "./text-table";

const PARTS = ["cedar", "rules"] as const;
type Texts = Record<(typeof PARTS)[number], string>;
type Files = Partial<Texts>;

function versionNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a version's number, as `carrel policy versions` lists them.");
}

/** A text for which no file is given stays as it is in force. Throws with every error, and prints the warnings. */
async function readDraft(api: Api, files: Files): Promise<{ texts: Texts; basedOn: number; warnings: string[] }> {
  const { cedar, rules, version } = await api.policy.current.query();
  const texts = { cedar, rules };
  for (const part of PARTS) if (files[part] !== undefined) texts[part] = await readTextFile(files[part]);
  const found = await api.policy.check.query(texts);
  const said = (kind: "errors" | "warnings"): string[] =>
    PARTS.flatMap((part) =>
      found[part][kind].map(
        ({ line, column, message }) => `${files[part] ?? `${part} in force`}:${line}:${column}: ${message}`,
      ),
    );
  if (said("errors").length > 0) throw new CarrelError("invalid_input", said("errors").join("\n"));
  const warnings = said("warnings");
  for (const warning of warnings) printProgress(`Warning: ${warning}`);
  return { texts, basedOn: version, warnings };
}

async function show(api: Api, version: number | undefined, only: { rules?: true; schema?: true }): Promise<void> {
  if (only.schema) {
    const { schema } = await api.policy.tools.query();
    return printResult({ schema }, schema.trimEnd());
  }
  const policy = await (version === undefined ? api.policy.current.query() : api.policy.version.query({ version }));
  printResult(policy, policy[only.rules ? "rules" : "cedar"].replaceAll("\r\n", "\n").replace(/\n$/, ""));
}

async function check(api: Api, files: Files): Promise<void> {
  const { warnings } = await readDraft(api, files);
  printResult({ ok: true, warnings }, "The policy and the flow rules are valid.");
}

async function set(api: Api, options: Files & { note?: string; basedOn?: number }): Promise<void> {
  const { texts, basedOn, warnings } = await readDraft(api, options);
  const change = { ...texts, note: options.note, basedOn: options.basedOn ?? basedOn };
  const { version } = await api.policy.save.mutate(change);
  printResult({ version, warnings }, `Version ${version} is in force.`);
}

async function versions(api: Api, { before }: { before?: number }): Promise<void> {
  const { versions: list, next } = await api.policy.versions.query({ cursor: before });
  const rows = list.map(({ version, createdAt, author, note }) => [version, createdAt, author, note]);
  printResult(list, textTable(["version", "saved", "by", "note"], rows));
  if (next !== null) printProgress(`For older versions, add --before ${next}.`);
}

async function dryRun(api: Api, files: Files): Promise<void> {
  const result = await api.policy.dryRun.query((await readDraft(api, files)).texts);
  const changes = result.changes.map(({ summary, agent, person, at, runId, before, after }) =>
    [
      `${describeOutcome(before)} → ${describeOutcome(after)}: ${summary}`,
      ...describeCauses(after),
      `${agent} for ${person} at ${at}, in run ${runId}`,
    ].join("\n  "),
  );
  printResult(result, [...changes, describeDryRun(result).join(" ")].join("\n\n"));
}

export function addPolicyCommands(program: Command): void {
  const policy = program
    .command("policy")
    .description("what agents may do: the Cedar policy and the flow rules, for admins");
  const ofDraft = (name: string, work: (api: Api, options: Files) => Promise<void>): Command =>
    policy
      .command(name)
      .option("--cedar <file>", "the Cedar policy; without it, the one in force")
      .option("--rules <file>", "the flow rules; without it, those in force")
      .action((options: Files, command: Command) => {
        if (PARTS.every((part) => options[part] === undefined)) command.error("give --cedar, --rules or both");
        return withApi((api) => work(api, options));
      });

  policy
    .command("show")
    .description("print the Cedar policy in force, or that of an earlier version")
    .argument("[version]", "0 is the default policy", versionNumber)
    .option("--rules", "print the flow rules instead")
    .option("--schema", "print the Cedar schema instead")
    .action((version: number | undefined, only: Parameters<typeof show>[2]) =>
      withApi((api) => show(api, version, only)),
    );
  ofDraft("check", check).description("validate a draft against this server's tools");
  ofDraft("dry-run", dryRun).description("list the recent calls that a draft would decide otherwise");
  ofDraft("set", set)
    .description("save a new version, which holds from the next call on")
    .option("--note <text>", "what changed, and why")
    .option("--based-on <version>", "refuse unless this version is still in force", versionNumber);
  policy
    .command("versions")
    .description("list the versions, newest first")
    .option("--before <version>", "only those with a lower number", versionNumber)
    .action((options: { before?: number }) => withApi((api) => versions(api, options)));
}
