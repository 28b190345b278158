import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { type ImportQuestion, LayoutError } from "@/lib/data/table-preview";
import { rankCodePages } from "./rank-code-pages";
import { PIECE_BYTES } from "./table-file";
import { quote } from "./wording";

export interface Encoding {
  name: string;
  warning?: string;
  question?: ImportQuestion;
}

const MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

const SAMPLE_BYTES = 16 * 1024;

export function checkEncoding(name: string): Encoding {
  const lower = name.toLowerCase();
  // iconv-lite also lists ways of writing bytes as text.
  if (iconv.encodingExists(name) && !/base.?64|hex/.test(lower)) return { name: lower };
  throw new LayoutError("invalid_input", `${quote(name)} is not a known encoding, such as utf-8 or windows-1252.`, [
    "encoding",
  ]);
}

/** Without a mark this reads on to the end, since the first accent may be on the last line. */
export async function detectEncoding(head: Buffer, pieces: AsyncIterable<Buffer>): Promise<Encoding> {
  const start = head.toString("hex", 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedUtf16(head);
  if (marked) return { name: marked };

  let utf8Lines = 0;
  const others: Buffer[] = [];
  let otherBytes = 0;
  for await (const block of wholeLines(pieces)) {
    if (isAscii(block)) continue;
    if (isUtf8(block)) {
      utf8Lines++;
      continue;
    }
    for (const text of block.toString("latin1").split(/[\r\n]+/)) {
      const line = Buffer.from(`${text}\n`, "latin1");
      if (isAscii(line)) continue;
      if (isUtf8(line) || isMostlyUtf8(line)) utf8Lines++;
      else {
        others.push(line);
        otherBytes += line.length;
      }
    }
    if (otherBytes > SAMPLE_BYTES) break;
  }
  // A few bad lines among good ones are damage, which reading reports, and not another encoding.
  return utf8Lines >= others.length ? { name: "utf-8" } : codePage(Buffer.concat(others));
}

/** Latin letters in UTF-8 are pairs of bytes that no code page would use side by side. */
function isMostlyUtf8(line: Buffer): boolean {
  const text = line.toString();
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(/(?<=[a-z])[À-ž]|[À-ž](?=[a-z])/gi) > count(/\ufffd/g);
}

/** Separators, digits and line ends are ASCII in any language, so one byte of each is zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  let [even, odd] = [0, 0];
  for (let i = 0; i + 1 < head.length; i += 2) {
    if (head[i] === 0) even++;
    if (head[i + 1] === 0) odd++;
  }
  const most = Math.max(even, odd);
  if (most < 2 || most < head.length / 20 || most < 4 * Math.min(even, odd)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Blocks that never end inside a character. */
async function* wholeLines(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of pieces) {
    const bytes = Buffer.concat([rest, piece]);
    let end = Math.max(bytes.lastIndexOf("\n"), bytes.lastIndexOf("\r")) + 1;
    if (bytes.length - end > PIECE_BYTES) end = bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
    if (end <= 0 && bytes.length > PIECE_BYTES) end = bytes.length;
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}

function codePage(sample: Buffer): Encoding {
  const [best, ...rivals] = rankCodePages(sample);
  const name = best?.name ?? "windows-1252";
  const reading = `The file is not UTF-8, and was read as ${name}, which gives ${quote(best?.example ?? "")}.`;
  if (!best || rivals.length === 0) return { name, warning: `${reading} If that is wrong, set the encoding.` };
  const choices = [best, ...rivals].map((page) => ({ value: page.name, label: `${page.example} (${page.name})` }));
  return { name, question: { option: "encoding", text: `${reading} Is that the right encoding?`, choices } };
}
