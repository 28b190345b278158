import type { Command } from "commander";
import { type Api, withApi } from "./client";
import { printResult } from "./output";
import { textTable } from "./text-table";

async function list(api: Api): Promise<void> {
  const { tools } = await api.policy.tools.query();
  const rows = tools.map(({ name, version, action, resourceTypes, risk, parameters }) => [
    ...[name, version, action, resourceTypes.join(", "), risk],
    parameters.map((each) => `${each.name}${each.sensitive ? " (sensitive)" : ""}`).join(", "),
  ]);
  printResult(tools, textTable(["tool", "version", "action", "resource", "risk", "parameters"], rows));
}

export function addToolCommands(program: Command): void {
  program
    .command("tool")
    .description("the tools that agents can be given")
    .command("list")
    .description("list each tool's contract, as an admin")
    .action(() => withApi(list));
}
