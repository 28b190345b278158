import type { ImportOptions } from "@/lib/data/table-preview";
import { detectSeparator } from "./detect-separator";
import { HEAD_CHARS, type TextFile } from "./open-text";
import type { OpenedFile } from "./opened-file";
import { bodyRows, readLayout } from "./read-layout";
import type { Notice, RawRecord } from "./records";
import { RecordSplitter } from "./split-records";
import { surveyTable } from "./survey-table";

const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*(?:\r\n?|\n)/i;

/** Streams a CSV or TSV file. */
export async function openDelimited(file: TextFile, options: ImportOptions): Promise<OpenedFile> {
  const { head, encoding, questions } = file;
  const [declaration = "", declared] = SEPARATOR_LINE.exec(head) ?? [];
  const separator = options.separator ?? declared ?? detectSeparator(head, head.length < HEAD_CHARS);

  const warnings = [...file.warnings];
  if (declared) warnings.push("Line 1 only names the separator, and was set aside.");
  if (options.sheet !== undefined) warnings.push("A CSV or TSV file has no sheets, so the sheet's name was ignored.");

  async function* records(notice?: Notice): AsyncGenerator<RawRecord[]> {
    const splitter = new RecordSplitter(separator, declared ? 2 : 1, notice);
    let skip = declaration.length;
    let isDamaged = false;
    const checked = (batch: RawRecord[]): RawRecord[] => (isDamaged ? mend(batch, encoding, notice) : batch);
    for await (const text of file.read()) {
      isDamaged ||= ["\0", "\x1a", "\ufeff", "\ufffd"].some((char) => text.includes(char));
      yield checked(splitter.split(text.slice(skip), false));
      skip = 0;
    }
    yield checked(splitter.split("", true));
  }
  const layout = await readLayout({ records }, file.name, options.headerRow);
  return {
    rows: (lastRecord) => bodyRows({ records }, layout, lastRecord),
    survey: async () => ({
      names: layout.names,
      survey: await surveyTable({ records }, layout, options.footer),
      detected: { encoding, separator, headerRow: layout.rows.at(-1)?.number ?? 0 },
      sheets: [],
      warnings: [...warnings, ...layout.warnings],
      questions,
    }),
  };
}

/** Postgres cannot store NUL. DOS ends a file with Ctrl+Z, and joining files leaves byte-order marks inside. */
function mend(batch: RawRecord[], encoding: string, notice?: Notice): RawRecord[] {
  for (const record of batch) {
    record.cells = record.cells.map((cell) => {
      if (cell.includes("\ufffd")) notice?.(`a character is not valid ${encoding}, and shows as \ufffd`, record.line);
      const mended = cell === "\x1a" ? "" : cell.replaceAll("\0", "").replace(/^\ufeff/, "");
      if (mended !== cell) notice?.("a NUL, end-of-file or byte-order character was removed", record.line);
      return mended;
    });
  }
  return batch;
}
