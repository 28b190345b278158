import type { ImportOptions } from "@/lib/data/table-preview";
import { checkSignature, checkText, isJson, isZip } from "./check-format";
import { openDelimited } from "./open-delimited";
import { openJson } from "./open-json";
import { openText } from "./open-text";
import { openWorkbook } from "./open-workbook";
import type { OpenedFile } from "./opened-file";
import { readPieces, type TableFile } from "./table-file";

/** Formats go by their content, since exports are often misnamed. */
export async function openFile(file: TableFile, options: ImportOptions, signal?: AbortSignal): Promise<OpenedFile> {
  const start = await firstPiece(readPieces(file, signal));
  if (isZip(start)) return openWorkbook(file, options, signal);
  checkSignature(file.name, start);
  const text = await openText(file, start, options.encoding, signal);
  checkText(file.name, text.head);
  return isJson(file.name, text.head) ? openJson(text, options) : openDelimited(text, options);
}

async function firstPiece(pieces: AsyncIterable<Buffer>): Promise<Buffer> {
  for await (const piece of pieces) return piece;
  return Buffer.alloc(0);
}
