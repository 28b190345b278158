import type { Command } from "commander";
import { CarrelError } from "@/lib/errors";
import type { Check, Health } from "@/server/operator/health/check";
import { stopSignal } from "./operator";
import { printResult } from "./output";

const INDENT = " ".repeat(9);

function describeCheck({ status, title, summary, remedy, facts }: Check): string {
  const lines = facts.map(({ name, value }) =>
    typeof value === "string" ? `${name}: ${value}` : [`${name}:`, ...value].join(`\n${INDENT}  - `),
  );
  if (remedy) lines.push(`Remedy: ${remedy}`);
  return [`${status.padEnd(INDENT.length)}${title}: ${summary}`, ...lines].join(`\n${INDENT}`);
}

function describeHealth({ checks }: Health): string {
  const count = (wanted: Check["status"]): number => checks.filter(({ status }) => status === wanted).length;
  return `${checks.map(describeCheck).join("\n")}\n\nProblems: ${count("problem")}. Warnings: ${count("warning")}.`;
}

async function doctorCommand(): Promise<void> {
  const { doctor } = await import("@/server/operator/health/doctor");
  const signal = stopSignal();
  const health = await doctor(process.env, signal);
  if (signal.aborted) throw new CarrelError("unavailable", "The command was interrupted.");
  printResult(health, describeHealth(health));
  if (!health.ok) process.exitCode = 1;
}

export function addDoctorCommand(program: Command): void {
  program
    .command("doctor")
    .description("check this machine's installation, running or not, and give a remedy for each problem")
    .action(doctorCommand);
}
