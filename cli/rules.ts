import type { Command } from "commander";
import { parseRules } from "@/lib/rules/parse-rules";
import { runTrace, type TraceMatch } from "@/lib/rules/run-trace";
import { printProgress, printResult } from "./output";
import { readTextFile } from "./read-file";

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

function describeMatch({ line, effect, rule, because }: TraceMatch): string {
  return `Event ${line}: ${effect}, by ${rule}${because ? ` (${because})` : ""}`;
}

async function check(file: string, { trace }: { trace?: string }): Promise<void> {
  const rules = parseRules(await readTextFile(file));
  for (const { line, column, message } of rules.warnings) {
    printProgress(`Warning at line ${line}, column ${column}: ${message}`);
  }
  if (trace === undefined) {
    return printResult({ matches: [] }, `The file is valid, and has ${count(rules.rules.length, "rule")}.`);
  }
  const { parseTrace } = await import("@/lib/rules/parse-trace");
  const events = parseTrace(await readTextFile(trace));
  const matches = runTrace(rules, events);
  printResult(
    { matches: matches.map(({ line, rule, effect }) => ({ line, rule, effect })) },
    [...matches.map(describeMatch), `${matches.length} of ${count(events.length, "event")} matched.`].join("\n"),
  );
}

export function addRuleCommands(program: Command): void {
  program
    .command("rules")
    .description("flow rules, about the order and provenance of what agents do")
    .command("check")
    .description("check a file of rules, and try it on a trace, without a server")
    .argument("<file>")
    .option("--trace <events.jsonl>", "events to run through the rules, one JSON object on each line")
    .action(check);
}
