import { type Command, InvalidArgumentError, Option } from "commander";
import { named } from "@/lib/data/field-names";
import { type ImportOptions, importOptionsSchema } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { describeIssue } from "@/lib/zod-issue";
import { type Api, withApi } from "./client";
import { addDataset, type FileImport, updateDataset } from "./import-file";
import { addConnectCommands } from "./dataset-connect";
import { addExportCommand } from "./dataset-export";
import { datasetNamed, memberWithEmail } from "./look-up";
import { printResult } from "./output";
import { readQuery } from "./read-query";
import { addRootKeyCommands } from "./root-keys";
import { textTable } from "./text-table";

type ReadingFlags = Omit<ImportOptions, "columns">;

function withReadingFlags(command: Command): Command {
  const headerRow = (text: string): number => {
    if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a row number, or 0 for no header.");
    return Number(text);
  };
  return command
    .option("--sheet <name>", "the sheet of a workbook")
    .option("--encoding <name>", "such as utf-8 or windows-1252, when it is not detected rightly")
    .option("--separator <character>", "between fields; write a tab as \\t", (text) => text.replace("\\t", "\t"))
    .option("--header-row <number>", "the row that names the fields, or 0 for none", headerRow)
    .addOption(new Option("--date-order <order>", "how to read 03/04/2025").choices(["dmy", "mdy"]))
    .addOption(new Option("--decimal-mark <mark>", "how to read 1.234").choices([".", ","]))
    .addOption(
      new Option("--footer <choice>", "whether notes and totals below the data are rows").choices(["keep", "drop"]),
    );
}

function readingOptions(flags: ReadingFlags): ImportOptions {
  const parsed = importOptionsSchema.safeParse(flags);
  if (!parsed.success) throw new CarrelError("invalid_input", describeIssue(parsed.error));
  return parsed.data;
}

type ImportFlags = ReadingFlags & { lock?: string[] };

function withImportFlags(command: Command): Command {
  return withReadingFlags(command).option(
    "--lock <field>",
    "a field that no request can reach; repeat it for more",
    (field, earlier: string[] | undefined) => [...(earlier ?? []), field],
  );
}

function importOf(file: string, { lock = [], ...flags }: ImportFlags): FileImport {
  return { file, lock, options: readingOptions(flags) };
}

async function preview(file: string, { all = false, ...flags }: ReadingFlags & { all?: boolean }): Promise<void> {
  const { previewFile } = await import("./dataset-preview");
  const table = await previewFile(file, readingOptions(flags), all);
  const rows = textTable(
    table.columns.map(({ name }) => name),
    [table.columns.map(({ type }) => `(${type})`), ...table.rows],
  );
  printResult(table, [rows, "", `Rows: ${table.rowCount}`, ...table.warnings].join("\n"));
}

function modelDestination(text: string): string {
  if (!/^model:./.test(text)) throw new InvalidArgumentError("Write it as model:NAME.");
  return text.slice("model:".length);
}

async function runQuery(api: Api, json: string, asEmail: string | undefined): Promise<void> {
  const query = readQuery(json);
  const viewAs = asEmail === undefined ? undefined : (await memberWithEmail(api, asEmail)).id;
  const result = await api.datasets.query.query({ ...query, viewAs });
  const hidden = new Set(result.masked.map(String));
  const rows = result.rows.map((row, r) => row.map((cell, c) => (hidden.has(String([r, c])) ? "(hidden)" : cell)));
  const notes = [
    result.withheld.length > 0 && `Withheld: ${result.withheld.join(", ")}.`,
    result.rowsLimited && `${viewAs ? "Their" : "Your"} grants reach only some of the rows.`,
    result.hasMore && "More rows follow: raise the limit, or give an offset.",
  ];
  printResult(
    result,
    [
      textTable(
        result.columns.map(({ name }) => name),
        rows,
      ),
      ...notes,
    ]
      .filter(Boolean)
      .join("\n"),
  );
}

export function addDatasetCommands(program: Command): void {
  const dataset = program.command("dataset").description("add and manage datasets");
  withReadingFlags(dataset.command("preview").description("show how a file would be read, without a server"))
    .argument("<file>")
    .option("--all", "print every row")
    .action(preview);
  withImportFlags(dataset.command("add").description("import a file as a dataset that you own"))
    .argument("<file>")
    .requiredOption("--name <name>", "the dataset's name")
    .action((file: string, { name, ...flags }: ImportFlags & { name: string }) =>
      withApi((api) => addDataset(api, name, importOf(file, flags))),
    );
  for (const [mode, description] of [
    ["replace", "replace the rows of a dataset that you own with a newer file's"],
    ["append", "add a file's rows to a dataset that you own"],
  ] as const) {
    withImportFlags(dataset.command(mode).description(description))
      .argument("<dataset>")
      .argument("<file>")
      .action((name: string, file: string, flags: ImportFlags) =>
        withApi((api) => updateDataset(api, name, mode, importOf(file, flags))),
      );
  }
  addConnectCommands(dataset);
  addExportCommand(dataset);
  dataset
    .command("list")
    .description("list the datasets, and which of their fields you may read")
    .action(() =>
      withApi(async (api) => {
        const datasets = await api.datasets.list.query();
        const rows = datasets.flatMap(({ name, owner, fields }) =>
          fields.map((field) => [name, owner.name, field.name, field.type, field.access]),
        );
        printResult(datasets, textTable(["dataset", "owner", "field", "type", "access"], rows));
      }),
    );
  dataset
    .command("allow")
    .description("let a destination receive a dataset that you own")
    .argument("<dataset>")
    .argument("<destination>", "model:NAME", modelDestination)
    .option("--locked", "its locked fields too")
    .action((name: string, modelName: string, { locked = false }: { locked?: boolean }) =>
      withApi(async (api) => {
        const { id: datasetId } = await datasetNamed(api, name);
        const model = named("model", await api.models.list.query(), modelName);
        await api.datasets.allow.mutate({ datasetId, model, includesLocked: locked });
        printResult(
          { ok: true },
          `"${name}" may go to ${model.provider}, ${locked ? "with" : "without"} its locked fields.`,
        );
      }),
    );
  addRootKeyCommands(dataset);
  program
    .command("query")
    .description("read a dataset, as far as your grants reach")
    .argument("<json>", 'such as {"from": "payroll", "select": ["department"]}')
    .option("--as <email>", "on a dataset that you own: what this member would get")
    .action((json: string, { as }: { as?: string }) => withApi((api) => runQuery(api, json, as)));
}
