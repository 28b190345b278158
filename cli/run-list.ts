import { type Command, Option } from "commander";
import { type RunFilter, statusFilters } from "@/lib/usage/run-filter";
import type { Outputs } from "@/server/api/router";
import { parseCount } from "./amounts";
import { type Api, withApi } from "./client";
import { memberWithEmail } from "./look-up";
import { printProgress, printResult } from "./output";
import { textTable } from "./text-table";

const LARGEST_PAGE = 200;

type ListOptions = Pick<RunFilter, "status" | "agent" | "limit"> & { all?: true; person?: string };

async function listRuns(api: Api, { all, person, status, agent, limit }: ListOptions): Promise<void> {
  const personId = person === undefined ? undefined : (await memberWithEmail(api, person)).id;
  const runs: Outputs["runs"]["list"]["runs"] = [];
  let before: RunFilter["before"];
  do {
    const filter = { status, agent, before, limit: Math.min(LARGEST_PAGE, limit - runs.length) };
    const page = await (all || personId
      ? api.allRuns.list.query({ ...filter, personId })
      : api.runs.list.query(filter));
    runs.push(...page.runs);
    before = page.next ?? undefined;
  } while (before && runs.length < limit);
  const rows = runs.map((run) => [
    ...[run.runId, run.startedAt, run.status ?? "not ended", run.person.name, `@${run.agent}`],
    run.content?.question ?? "(sealed)",
  ]);
  const table = textTable(["id", "started", "status", "person", "agent", "question"], rows);
  printResult(runs, runs.length > 0 ? table : "No run matches.");
  if (before) printProgress("There are older runs. Raise --limit to see them.");
}

export function addRunList(run: Command): void {
  run
    .command("list")
    .description("list your runs, newest first")
    .option("--all", "everyone's, as an admin")
    .option("--person <email>", "one person's, as an admin")
    .option("--agent <name>", "only this agent's")
    .addOption(new Option("--status <status>").choices(statusFilters))
    .option("--limit <number>", "the most runs to list", parseCount, 50)
    .action((options: ListOptions) => withApi((api) => listRuns(api, options)));
}
