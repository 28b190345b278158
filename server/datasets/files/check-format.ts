import { CarrelError } from "@/lib/errors";
import { quote } from "./wording";

const SIGNATURES: [start: string, format: string][] = [
  ["PK\x03\x04", "an Excel workbook or another zip archive"],
  ["\xd0\xcf\x11\xe0", "an Excel 97 or password-protected workbook"],
  ["\x1f\x8b", "a gzip archive"],
  ["%PDF-", "a PDF"],
  ["PAR1\x15", "a Parquet file"],
  ["SQLite format 3", "an SQLite database"],
];

const JSON_START = /^\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*([{[]|\]\s*$|"[^"\n]*"\s*[,\]]))/;
const MARKUP_START = /^\s*<(\?xml|!doctype|html|table)\b/i;
const CONTROL = /[^\P{Cc}\t\n\v\f\r\x7f-\x9f]/gu;

function refuse(name: string, format: string): never {
  throw new CarrelError("invalid_input", `${quote(name)} is ${format}, and only CSV and TSV files can be imported.`);
}

/** Formats go by their content, since exports are often misnamed. */
export function checkSignature(name: string, head: Buffer): void {
  const start = head.toString("latin1", 0, 16);
  const [, format] = SIGNATURES.find(([signature]) => start.startsWith(signature)) ?? [];
  if (format) refuse(name, format);
}

export function checkDelimitedText(name: string, head: string): void {
  const controls = head.match(CONTROL)?.length ?? 0;
  if (controls > 2 && controls > head.length / 25) refuse(name, "a binary file");
  if (JSON_START.test(head) || (/\.(json|jsonl|ndjson)$/i.test(name) && /^\s*[[{]/.test(head))) refuse(name, "JSON");
  if (MARKUP_START.test(head)) refuse(name, "HTML or XML");
}
