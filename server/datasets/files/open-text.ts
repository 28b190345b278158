import iconv from "iconv-lite";
import type { ImportQuestion } from "@/lib/data/table-preview";
import { checkEncoding, detectEncoding } from "./detect-encoding";
import { readPieces, type TableFile } from "./table-file";

export const HEAD_CHARS = 256 * 1024;

/** A file whose encoding is known. */
export interface TextFile {
  name: string;
  encoding: string;
  /** At least `HEAD_CHARS` of its start, if it has as many. */
  head: string;
  read(): AsyncIterable<string>;
  warnings: string[];
  questions: ImportQuestion[];
}

export async function openText(
  file: TableFile,
  start: Buffer,
  chosen: string | undefined,
  signal?: AbortSignal,
): Promise<TextFile> {
  const { name, warning, question } = chosen
    ? checkEncoding(chosen)
    : await detectEncoding(start, readPieces(file, signal));
  const read = (): AsyncGenerator<string> => decode(readPieces(file, signal), name);
  let head = "";
  for await (const text of read()) if ((head += text).length >= HEAD_CHARS) break;
  return {
    name: file.name,
    encoding: name,
    head,
    read,
    warnings: warning ? [warning] : [],
    questions: question ? [question] : [],
  };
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
