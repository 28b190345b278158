import { setImmediate } from "node:timers/promises";
import { Parser } from "saxen";
import yauzl, { type Entry } from "yauzl";
import { LayoutError, type LayoutOption, MAX_UNPACKED_BYTES, MAX_WORKBOOK_BYTES } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { readPieces, type TableFile } from "./table-file";
import { quote } from "./wording";

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace prefix, and attributes still escaped. `text` follows the last opening tag. */
export interface XmlListener {
  open?(tag: string, attributes: () => Attributes): void;
  close?(tag: string, text: string): void;
}

/** The zip archive that a workbook is. */
export interface Archive {
  name: string;
  has(path: string): boolean;
  readXml(path: string, listener: XmlListener): Promise<void>;
}

const MAX_PARTS = 10_000;
/** Real sheets unpack to between 5 and 40 times their size. */
const MAX_RATIO = 200;
const HARMLESS_BYTES = 16 * 1024 ** 2;
/** A cell holds at most 32,767 characters, each of which may be escaped. */
const MAX_TEXT_CHARS = 1_000_000;
const UNPACKED_LIMIT = `${MAX_UNPACKED_BYTES / 1024 ** 2} MB, or ${MAX_RATIO} times its packed size`;
const ENTITIES: Attributes = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function damaged(name: string): CarrelError {
  return new CarrelError("invalid_input", `${quote(name)} is a damaged or incomplete workbook. Save it again.`);
}

export function overLimit(name: string, what: string, remedies: LayoutOption[] = []): CarrelError {
  return new LayoutError("too_large", `${quote(name)} ${what}. Save the sheet as CSV, which may be larger.`, remedies);
}

/** The parser's own decoder garbles characters past U+FFFF, such as emoji. */
export function unescapeXml(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (all, name?: string, code?: string) => {
    if (name) return ENTITIES[name] ?? all;
    const point = Number(`0${code ?? ""}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : all;
  });
}

export async function openArchive(file: TableFile, signal?: AbortSignal): Promise<Archive> {
  const { name } = file;
  const explain = (error: unknown): never => {
    signal?.throwIfAborted();
    if (error instanceof CarrelError) throw error;
    if (!(error instanceof Error && error.message.startsWith("too many bytes"))) throw damaged(name);
    throw overLimit(name, `unpacks to more than it declares, and the limit is ${UNPACKED_LIMIT}`);
  };
  // The reader stops a part as soon as it outgrows its declared size, so those sizes can be trusted.
  const zip = await yauzl.fromBufferPromise(await readWhole(file, signal), { validateEntrySizes: true }).catch(explain);
  if (zip.entryCount > MAX_PARTS) throw overLimit(name, `has more than the limit of ${MAX_PARTS} parts`);
  const entries = new Map<string, Entry>();
  try {
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  } catch (error) {
    explain(error);
  }

  let unpacked = 0;
  async function readXml(path: string, listener: XmlListener): Promise<void> {
    const entry = entries.get(path.toLowerCase());
    if (!entry) throw damaged(name);
    if (entry.isEncrypted()) throw new CarrelError("invalid_input", `${quote(name)} is protected by a password.`);
    const { uncompressedSize: size, compressedSize } = entry;
    if ((unpacked += size) > MAX_UNPACKED_BYTES || size > Math.max(HARMLESS_BYTES, MAX_RATIO * compressedSize)) {
      throw overLimit(name, `unpacks to more than the limit of ${UNPACKED_LIMIT}`);
    }
    await parseXml(await zip.openReadStreamPromise(entry), listener, name, signal);
  }
  return {
    name,
    has: (path) => entries.has(path.toLowerCase()),
    readXml: (path, listener) => readXml(path, listener).catch(explain),
  };
}

/** A zip archive lists its parts at its end, so it cannot be read as it streams. */
async function readWhole(file: TableFile, signal?: AbortSignal): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of readPieces(file, signal)) {
    pieces.push(piece);
    if ((bytes += piece.length) <= MAX_WORKBOOK_BYTES) continue;
    throw overLimit(file.name, `is over the limit of ${MAX_WORKBOOK_BYTES / 1024 ** 2} MB for a workbook`);
  }
  return Buffer.concat(pieces);
}

async function parseXml(
  pieces: AsyncIterable<Buffer>,
  listener: XmlListener,
  name: string,
  signal?: AbortSignal,
): Promise<void> {
  const local = (tag: string): string => tag.slice(tag.indexOf(":") + 1);
  let text = "";
  let charsSinceTag = 0;
  let depth = 0;
  const parser = new Parser();
  parser.on("openTag", (tag, attributes) => {
    if (++depth > 100) throw damaged(name);
    text = "";
    charsSinceTag = 0;
    listener.open?.(local(tag), attributes);
  });
  parser.on("closeTag", (tag) => {
    depth--;
    listener.close?.(local(tag), text);
  });
  parser.on("text", (more) => (text += unescapeXml(more)));
  parser.on("cdata", (more) => (text += more));
  parser.on("error", () => {
    throw damaged(name);
  });
  const decoder = new TextDecoder("utf-8", { fatal: true });
  for await (const piece of pieces) {
    await setImmediate();
    signal?.throwIfAborted();
    const xml = decoder.decode(piece, { stream: true });
    if (charsSinceTag > MAX_TEXT_CHARS) {
      throw overLimit(name, `has a cell over the limit of ${MAX_TEXT_CHARS.toLocaleString("en")} characters`);
    }
    charsSinceTag += xml.length;
    parser.write(xml);
  }
  parser.end();
  if (depth !== 0) throw damaged(name);
}
