import fs from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { describeOmissions, wholeExport } from "@/lib/data/csv-export";
import { CarrelError } from "@/lib/errors";
import { type Api, requestExport, withApi } from "./client";
import { inert, printProgress, printResult, wantsJson } from "./output";

/** The file gets its name only once it is whole, so a failure leaves neither a short file nor a spoilt older one. */
async function save(file: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await fs.writeFile(partial, bytes, { flag: "wx", mode: 0o600 });
    await fs.rename(partial, file);
  } catch (error) {
    await fs.rm(partial, { force: true }).catch(() => undefined);
    if (error instanceof CarrelError) throw error;
    const { code = "unknown cause" } = error as NodeJS.ErrnoException;
    throw new CarrelError("invalid_input", `"${file}" cannot be written (${code}).`);
  }
}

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
  const existing = file === undefined ? undefined : await fs.lstat(file).catch(() => undefined);
  if (existing && !existing.isFile()) {
    throw new CarrelError("invalid_input", "--out names a folder, a link or a device. Name a file.");
  }
  const summary = await api.datasets.exportSummary.query({ from });
  const { rowCount, withheld, masked, rowsLimited, version } = summary;
  describeOmissions(summary, Infinity).forEach((line) => printProgress(line));
  const bytes = wholeExport(await requestExport({ from, version }), rowCount);
  if (file === undefined) return print(bytes);
  await save(file, bytes);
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
