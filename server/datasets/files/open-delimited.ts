import iconv from "iconv-lite";
import type { ImportOptions } from "@/lib/data/table-preview";
import { checkDelimitedText, checkSignature } from "./check-format";
import { checkEncoding, detectEncoding } from "./detect-encoding";
import { detectSeparator } from "./detect-separator";
import type { Notice, RawRecord, RecordSource } from "./records";
import { RecordSplitter } from "./split-records";
import { readPieces, type TableFile } from "./table-file";

const HEAD_CHARS = 256 * 1024;
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*(?:\r\n?|\n)/i;

/** The records of a CSV or TSV file. */
export async function openDelimited(
  file: TableFile,
  options: ImportOptions,
  signal?: AbortSignal,
): Promise<RecordSource> {
  const start = await firstPiece(readPieces(file, signal));
  checkSignature(file.name, start);
  const encoding = options.encoding
    ? checkEncoding(options.encoding)
    : await detectEncoding(start, readPieces(file, signal));
  const readText = (): AsyncGenerator<string> => decode(readPieces(file, signal), encoding.name);

  let head = "";
  for await (const text of readText()) if ((head += text).length >= HEAD_CHARS) break;
  checkDelimitedText(file.name, head);
  const [declaration = "", declared] = SEPARATOR_LINE.exec(head) ?? [];
  const separator = options.separator ?? declared ?? detectSeparator(head, head.length < HEAD_CHARS);

  const warnings = encoding.warning ? [encoding.warning] : [];
  if (declared) warnings.push("Line 1 only names the separator, and was set aside.");
  if (options.sheet !== undefined) warnings.push("A CSV or TSV file has no sheets, so the sheet's name was ignored.");

  async function* records(notice?: Notice): AsyncGenerator<RawRecord[]> {
    const splitter = new RecordSplitter(separator, declared ? 2 : 1, notice);
    let skip = declaration.length;
    let isDamaged = false;
    const checked = (batch: RawRecord[]): RawRecord[] => (isDamaged ? mend(batch, encoding.name, notice) : batch);
    for await (const text of readText()) {
      isDamaged ||= ["\0", "\x1a", "\ufeff", "\ufffd"].some((char) => text.includes(char));
      yield checked(splitter.split(text.slice(skip), false));
      skip = 0;
    }
    yield checked(splitter.split("", true));
  }
  const questions = encoding.question ? [encoding.question] : [];
  return { records, encoding: encoding.name, separator, warnings, questions };
}

async function firstPiece(pieces: AsyncIterable<Buffer>): Promise<Buffer> {
  for await (const piece of pieces) return piece;
  return Buffer.alloc(0);
}

async function* decode(pieces: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  if (/^utf-16[lb]e$/.test(encoding)) {
    // Unlike iconv-lite, this lets no half of a surrogate pair through.
    const decoder = new TextDecoder(encoding);
    for await (const piece of pieces) yield decoder.decode(piece, { stream: true });
    yield decoder.decode();
    return;
  }
  const decoder = iconv.getDecoder(encoding);
  for await (const piece of pieces) yield decoder.write(piece);
  yield decoder.end() ?? "";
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
