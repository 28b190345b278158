import { isUtf8 } from "node:buffer";
import { Readable } from "node:stream";
import iconv from "iconv-lite";
import { CarrelError } from "@/lib/errors";
import { MARKDOWN_TOO_LONG, MAX_MARKDOWN_CHARACTERS } from "@/lib/import/paths";
import { checkEncoding, detectEncoding, type Encoding } from "../../datasets/files/detect-encoding";

function describeGuess({ warning, question }: Encoding): string[] {
  if (!question) return warning ? [warning] : [];
  const others = question.choices.slice(1).map(({ label }) => label);
  return [
    `${question.text.replace(/ [^.]*\?$/, "")} It could also be ${others.join(" or ")}: if so, set the encoding.`,
  ];
}

/** Finds the encoding as for a dataset's file. `fallback` takes the place of a guess, so a folder can mix it with UTF-8. */
export async function decodeFile(bytes: Buffer, fallback?: string): Promise<{ text: string; notes: string[] }> {
  const given = fallback === undefined ? undefined : checkEncoding(fallback);
  const found = await detectEncoding(bytes.subarray(0, 4096), Readable.from([bytes]));
  const isGuess = Boolean(found.warning ?? found.question) || (found.name === "utf-8" && !isUtf8(bytes));
  const encoding = isGuess && given ? given : found;
  // DOS ended a file with Ctrl+Z, and a crash can leave zeros there.
  const decoded = iconv.decode(bytes, encoding.name);
  let end = decoded.length;
  while (end > 0 && "\0\x1a".includes(decoded.charAt(end - 1))) end -= 1;
  const text = decoded.slice(0, end).replace(/\r\r\n|\r\n?/g, "\n");

  const lineAt = (index: number): number => text.slice(0, index).split("\n").length;
  if (text.includes("\0"))
    throw new CarrelError("invalid_input", `It is not a text file: line ${lineAt(text.indexOf("\0"))} holds a NUL.`);
  if (text.length > MAX_MARKDOWN_CHARACTERS) throw new CarrelError("too_large", MARKDOWN_TOO_LONG);
  const damagedAt = encoding.name === "utf-8" && isUtf8(bytes) ? -1 : text.search(/[\uFFFD\p{Surrogate}]/u);
  if (damagedAt === -1) return { text, notes: describeGuess(encoding) };
  throw new CarrelError(
    "invalid_input",
    `Line ${lineAt(damagedAt)} is not ${encoding.name}. Correct it, or set the encoding.`,
  );
}
