import { LayoutError, type LayoutOption } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { quote } from "./wording";

const SIGNATURES: [start: string, format: string][] = [
  ["\x1f\x8b", "a gzip archive"],
  ["%PDF-", "a PDF"],
  ["PAR1\x15", "a Parquet file"],
  ["SQLite format 3", "an SQLite database"],
];

const JSON_START = /^\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*([{[]|\]\s*$|"[^"\n]*"\s*[,\]]))/;
const NUMBER_ARRAY_START = /^\s*\[\s*-?[\d.]+\s*,(\s*[\r\n]|[^\r\n]*\] *([\r\n]|$))/;
const LEADING_COMMENTS = /^(?:\s*(?:(?:\/\/|#|```)[^\r\n]*[\r\n]|\/\*[^]*?\*\/))+/;
const MARKUP_START = /^\s*<(\?xml|!doctype|html|table)\b/i;
const CONTROL = /[^\P{Cc}\t\n\v\f\r\x7f-\x9f]/gu;

function refuse(name: string, format: string, remedies: LayoutOption[] = []): never {
  throw new LayoutError(
    "invalid_input",
    `${quote(name)} is ${format}, and only CSV, TSV, XLSX, JSON and JSON Lines files can be imported.`,
    remedies,
  );
}

export function isZip(head: Buffer): boolean {
  return ["504b0304", "504b0506"].includes(head.toString("hex", 0, 4));
}

/** Excel keeps both its old format and an encrypted workbook in a compound file, which names its parts in UTF-16. */
function refuseCompoundFile(name: string, head: Buffer): never {
  const names = (part: string): boolean => head.includes(part, 0, "utf16le");
  const isEncrypted = names("EncryptedPackage") || (!names("Workbook") && /\.xls[xm]$/i.test(name));
  const problem = isEncrypted
    ? "is a workbook protected by a password. Remove the password, or save the sheet as CSV"
    : "is in the old Excel 97-2003 format (.xls). Save it as XLSX or CSV";
  throw new CarrelError("invalid_input", `${quote(name)} ${problem}.`);
}

export function checkSignature(name: string, head: Buffer): void {
  const start = head.toString("latin1", 0, 16);
  if (start.startsWith("\xd0\xcf\x11\xe0")) refuseCompoundFile(name, head);
  const [, format] = SIGNATURES.find(([signature]) => start.startsWith(signature)) ?? [];
  if (format) refuse(name, format);
}

export function checkText(name: string, head: string): void {
  const controls = head.match(CONTROL)?.length ?? 0;
  if (controls > 2 && controls > head.length / 25) refuse(name, "a binary file", ["encoding"]);
  if (MARKUP_START.test(head)) refuse(name, "HTML or XML");
}

/** The name only decides for a file that starts with a bracket and goes on as JSON would not. */
export function isJson(name: string, text: string): boolean {
  const head = text.replace(LEADING_COMMENTS, "");
  if (JSON_START.test(head) || NUMBER_ARRAY_START.test(head)) return true;
  return /\.(json|jsonl|ndjson)$/i.test(name) && /^\s*[[{]/.test(head);
}
