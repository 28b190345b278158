import { type Command, Option } from "commander";
import { describeCost } from "@/lib/usage/money";
import { type Period, splits } from "@/lib/usage/period";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { textTable } from "./text-table";

type Figures = Outputs["usage"]["report"]["totals"];

function row(name: string, figures: Figures): (string | number)[] {
  return [name, figures.runs, figures.inputTokens, figures.outputTokens, figures.denials, describeCost(figures)];
}

async function printUsage(api: Api, { csv, ...period }: Partial<Period> & { csv?: true }): Promise<void> {
  if (csv) {
    const file = await api.usage.csv.query(period);
    printResult(file, file.csv.replaceAll("\r\n", "\n").trimEnd());
    return;
  }
  const report = await api.usage.report.query(period);
  const { from, to, by, totals, days, shares, unpricedModels } = report;
  const rows = by === "day" ? days.map((day) => row(day.day, day)) : shares.map((share) => row(share.name, share));
  const parts = [
    `From ${from} to ${to}, in UTC`,
    textTable([by, "runs", "tokens read", "tokens written", "denials", "cost"], [...rows, row("total", totals)]),
    ...(unpricedModels.length > 0 ? [`Models with no price: ${unpricedModels.join(", ")}`] : []),
  ];
  printResult(report, parts.join("\n\n"));
}

export function addUsageCommand(program: Command): void {
  program
    .command("usage")
    .description("show the workspace's runs, tokens, cost and denials, as an admin")
    .option("--from <day>", "the first day, as YYYY-MM-DD in UTC (default: the first of the last day's month)")
    .option("--to <day>", "the last day (default: today)")
    .addOption(new Option("--by <split>").choices(splits).default("day"))
    .option("--csv", "print CSV, with a row for each day")
    .action((options: Parameters<typeof printUsage>[1]) => withApi((api) => printUsage(api, options)));
}
