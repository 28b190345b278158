import path from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { fieldIdAt, fieldNamed, listNames } from "@/lib/data/field-names";
import { querySchema } from "@/lib/data/query";
import { checkFileSize, type ImportOptions, importOptionsSchema } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { deriveRootKey } from "@/lib/owner-key/seed";
import { expiryAfter, OWNER_GRANT_SECONDS } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { describeIssue } from "@/lib/zod-issue";
import { biscuit } from "@/server/platform/biscuit";
import { type Api, uploadFile, withApi } from "./client";
import { datasetNamed, named } from "./look-up";
import { printProgress, printResult } from "./output";
import { unlockOrCreateSeed } from "./owner-key";
import { checkFile } from "./read-file";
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

async function preview(file: string, { all = false, ...flags }: ReadingFlags & { all?: boolean }): Promise<void> {
  const { previewFile } = await import("./dataset-preview");
  const table = await previewFile(file, readingOptions(flags), all);
  const rows = textTable(
    table.columns.map(({ name }) => name),
    [table.columns.map(({ type }) => `(${type})`), ...table.rows],
  );
  printResult(table, [rows, "", `Rows: ${table.rowCount}`, ...table.warnings].join("\n"));
}

async function add(
  api: Api,
  file: string,
  { name, lock = [], ...flags }: ReadingFlags & { name: string; lock?: string[] },
): Promise<void> {
  const options = readingOptions(flags);
  checkFileSize(path.basename(file), await checkFile(file));
  const { workspace, me } = await api.workspaces.current.query();
  printProgress("Uploading ...");
  const uploadId = await uploadFile(file);
  try {
    const { columns } = await api.datasets.preview.mutate({ uploadId, options });
    const locked = lock.map((field) => fieldNamed({ name, fields: columns }, field));
    const { secretKey, publicKey: rootPublicKey } = deriveRootKey(await unlockOrCreateSeed(api), uploadId, 1);
    const grant = signGrant(biscuit(), secretKey, {
      workspaceId: workspace.id,
      datasetId: uploadId,
      holderId: me.id,
      fieldIds: columns.map((_, at) => fieldIdAt(at)),
      scope: [],
      expiresAt: expiryAfter(OWNER_GRANT_SECONDS),
    });
    printProgress("Importing ...");
    const added = await api.datasets.create.mutate({ uploadId, name, options, lock, rootPublicKey, grant });
    const summary = `Added "${name}". Rows: ${added.rowCount}. Locked: ${listNames(locked) || "no field"}.`;
    printResult(added, [summary, ...added.warnings].join("\n"));
  } catch (error) {
    // The first failure is the one to tell. An upload that stays behind expires by itself.
    await api.datasets.discardUpload.mutate({ uploadId }).catch(() => undefined);
    throw error;
  }
}

function modelDestination(text: string): string {
  if (!/^model:./.test(text)) throw new InvalidArgumentError("Write it as model:NAME.");
  return text.slice("model:".length);
}

async function runQuery(api: Api, json: string): Promise<void> {
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch (error) {
    throw new CarrelError("invalid_input", `The query is not JSON: ${(error as SyntaxError).message}.`);
  }
  const query = querySchema.safeParse(given);
  if (!query.success) throw new CarrelError("invalid_input", `The query is not valid. ${describeIssue(query.error)}`);
  const result = await api.datasets.query.query(query.data);
  const hidden = new Set(result.masked.map(String));
  const rows = result.rows.map((row, r) => row.map((cell, c) => (hidden.has(String([r, c])) ? "(hidden)" : cell)));
  const notes = [
    result.withheld.length > 0 && `Withheld: ${result.withheld.join(", ")}.`,
    result.rowsLimited && "Your grants reach only some of the rows.",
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
  withReadingFlags(dataset.command("add").description("import a file as a dataset that you own"))
    .argument("<file>")
    .requiredOption("--name <name>", "the dataset's name")
    .option(
      "--lock <field>",
      "a field that no request can reach; repeat it for more",
      (field, earlier: string[] | undefined) => [...(earlier ?? []), field],
    )
    .action((file: string, flags: Parameters<typeof add>[2]) => withApi((api) => add(api, file, flags)));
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
  program
    .command("query")
    .description("read a dataset, as far as your grants reach")
    .argument("<json>", 'such as {"from": "payroll", "select": ["department"]}')
    .action((json: string) => withApi((api) => runQuery(api, json)));
}
