import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { describeOmissions, wholeExport } from "@/lib/data/csv-export";
import { type Api, requestExport, withApi } from "./client";
import { inert, printProgress, printResult, wantsJson } from "./output";
import { checkOutFile, saveFile } from "./save-file";

async function* forTerminal(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string, void> {
  const decoder = new TextDecoder();
  for await (const chunk of bytes) yield inert(decoder.decode(chunk, { stream: true }).replaceAll("\r", ""));
}

async function print(bytes: AsyncIterable<Uint8Array>): Promise<void> {
  try {
    await pipeline(process.stdout.isTTY ? forTerminal(bytes) : bytes, process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

async function exportDataset(api: Api, from: string, file: string | undefined): Promise<void> {
  if (file !== undefined) await checkOutFile(file);
  const summary = await api.datasets.exportSummary.query({ from });
  const { rowCount, withheld, masked, rowsLimited, version } = summary;
  describeOmissions(summary, Infinity).forEach((line) => printProgress(line));
  const bytes = wholeExport(await requestExport({ from, version }), rowCount);
  if (file === undefined) return print(bytes);
  await saveFile(file, bytes);
  printResult({ file, rowCount, withheld, masked, rowsLimited }, `Saved ${file}. Rows: ${rowCount}.`);
}

export function addExportCommand(dataset: Command): void {
  dataset
    .command("export")
    .description("write the rows and fields that you may read as CSV")
    .argument("<dataset>")
    .option("--out <file>", "in place of standard output")
    .action((name: string, { out }: { out?: string }, command: Command) => {
      if (out === undefined && wantsJson()) command.error("With --json, give --out FILE for the CSV");
      return withApi((api) => exportDataset(api, name, out));
    });
}
