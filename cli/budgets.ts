import { type Command, Option } from "commander";
import { named } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { type BudgetSettings, DEFAULT_WARN_PERCENT, formatAmount } from "@/lib/usage/budget";
import { toMicros } from "@/lib/usage/money";
import { parseCount, parseDollars } from "./amounts";
import { type Api, withApi } from "./client";
import { memberWithEmail } from "./look-up";
import { printResult } from "./output";
import { textTable } from "./text-table";

interface SetOptions {
  eachPerson?: true;
  person?: string;
  agent?: string;
  cost?: number;
  tokens?: number;
  warn?: number;
}

async function subjectOf(api: Api, options: SetOptions): Promise<Pick<BudgetSettings, "scope" | "subjectId">> {
  const { eachPerson, person, agent } = options;
  if (person !== undefined) return { scope: "person", subjectId: (await memberWithEmail(api, person)).id };
  if (agent === undefined) return { scope: eachPerson ? "each_person" : "workspace" };
  const { id, name } = named("agent", await api.agents.list.query(), agent.replace(/^@/, ""));
  if (id === null)
    throw new CarrelError("invalid_input", `@${name} is built in and costs nothing, so it takes no budget.`);
  return { scope: "agent", subjectId: id };
}

async function setBudget(api: Api, options: SetOptions): Promise<void> {
  const { cost, tokens = 0, warn: warnPercent } = options;
  const [unit, amount] = cost === undefined ? (["tokens", tokens] as const) : (["cost", toMicros(cost)] as const);
  const saved = await api.budgets.set.mutate({ ...(await subjectOf(api, options)), unit, amount, warnPercent });
  printResult(saved, `Set a monthly budget of ${formatAmount(unit, amount)}.`);
}

async function listBudgets(api: Api): Promise<void> {
  const budgets = await api.budgets.list.query();
  const rows = budgets.map(({ id, title, unit, amount, spent, highest, warnPercent, level }) => [
    ...[id, title, formatAmount(unit, amount)],
    ...[`${formatAmount(unit, spent)}${highest ? ` (${highest})` : ""}`, `${warnPercent}%`, level],
  ]);
  const table = textTable(["id", "for", "a month", "spent", "warns at", "level"], rows);
  printResult(budgets, budgets.length > 0 ? table : "There are no budgets.");
}

export function addBudgetCommands(program: Command): void {
  const budget = program.command("budget").description("limit monthly model spend, as an admin");
  budget
    .command("list")
    .description("list the budgets and the operator's quotas, with this month's spend")
    .action(() => withApi(listBudgets));
  budget
    .command("set")
    .description("add or change a budget, for the whole workspace unless an option says whose")
    .addOption(
      new Option("--cost <dollars>", "the most that a month may cost").argParser(parseDollars).conflicts("tokens"),
    )
    .option("--tokens <number>", "the most tokens in a month", parseCount)
    .addOption(new Option("--each-person", "for each person by themselves").conflicts(["person", "agent"]))
    .addOption(new Option("--person <email>", "for one person, in place of that for each").conflicts("agent"))
    .option("--agent <name>", "for one agent")
    .option("--warn <percent>", `when to warn (for a new budget: ${DEFAULT_WARN_PERCENT})`, parseCount)
    .action((options: SetOptions, command: Command) => {
      if ((options.cost ?? options.tokens) === undefined) command.error("Give --cost or --tokens.");
      return withApi((api) => setBudget(api, options));
    });
  budget
    .command("remove")
    .description("remove a budget")
    .argument("<id>", "from `budget list`")
    .action((budgetId: string) =>
      withApi(async (api) => {
        await api.budgets.remove.mutate({ budgetId });
        printResult({ ok: true }, "Removed the budget.");
      }),
    );
}
