import { LayoutError, MAX_FIELDS, MAX_ROW_CHARS, SPLITTING_OPTIONS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import type { Notice, RawRecord } from "./records";

/** Excel may pad each row with empty cells up to its last column, the 16,384th. */
const MAX_CELLS = 20_000;

/** Neither a space of some kind nor a quotation mark. */
function isOrdinary(code: number): boolean {
  return code > 34 && code !== 0xa0;
}

function find(text: string, char: string, start: number): number {
  const at = text.indexOf(char, start);
  return at < 0 ? text.length : at;
}

/**
 * Cuts text into records as it arrives: RFC 4180, with any mix of line ends, and with spaces allowed around cells.
 * The CSV libraries either fix one line end for the whole file, or take most of an import's time by themselves.
 */
export class RecordSplitter {
  private rest = "";
  private waitForChars = 0;
  private number = 1;
  private cells: string[] = [];
  private lineBreaks = 0;
  private oddities: string[] = [];
  private nextSeparator = -1;
  private nextLf = -1;
  private nextCr = -1;

  constructor(
    private readonly separator: string,
    private line = 1,
    private readonly notice?: Notice,
  ) {}

  /** The records that `more` completes. */
  split(more: string, isEnd: boolean): RawRecord[] {
    if (!isEnd && this.rest.length + more.length < this.waitForChars) {
      this.rest += more;
      return [];
    }
    // Joining makes a flat string, which is much faster to scan than the rope that `+` makes.
    const text = [this.rest, more].join("");
    const records: RawRecord[] = [];
    this.nextSeparator = this.nextLf = this.nextCr = -1;
    let start = 0;
    while (start < text.length) {
      const next = this.readRecord(text, start, isEnd);
      if ((next < 0 ? text.length : next) - start > MAX_ROW_CHARS) throw this.tooLong();
      if (next < 0) {
        // Waiting for twice as much keeps a long record from being scanned again for every piece.
        this.waitForChars = Math.min(2 * (text.length - start), MAX_ROW_CHARS + 1);
        break;
      }
      records.push({ cells: this.cells, number: this.number++, line: this.line });
      for (const what of this.oddities) this.notice?.(what, this.line);
      this.line += 1 + this.lineBreaks;
      this.waitForChars = 0;
      start = next;
    }
    this.rest = text.slice(start);
    return records;
  }

  /** Returns where the next record starts, or -1 when more text is needed. */
  private readRecord(text: string, start: number, isEnd: boolean): number {
    const cells: string[] = (this.cells = []);
    this.lineBreaks = 0;
    if (this.oddities.length > 0) this.oddities = [];
    for (let at = start; ; at++) {
      const end = this.cellEnd(text, at);
      const isBare = at === end || (isOrdinary(text.charCodeAt(at)) && isOrdinary(text.charCodeAt(end - 1)));
      if (isBare) cells.push(text.slice(at, end));
      at = isBare ? end : this.readCell(text, at, isEnd);
      if (at === text.length) return isEnd ? at : -1;
      if (at === this.nextLf) return at + 1;
      if (at === this.nextCr && at + 1 === text.length) return isEnd ? at + 1 : -1;
      if (at === this.nextCr) return this.nextLf === at + 1 ? at + 2 : at + 1;
      if (cells.length > MAX_CELLS) {
        throw new LayoutError(
          "too_large",
          `Line ${this.line} has more cells than the limit of ${MAX_FIELDS} fields.`,
          SPLITTING_OPTIONS,
        );
      }
    }
  }

  /** Returns where the cell ends. */
  private readCell(text: string, start: number, isEnd: boolean): number {
    const first = this.skipSpaces(text, start);
    if (text[first] === '"') return this.readQuoted(text, first, isEnd);
    const end = this.cellEnd(text, first);
    const cell = text.slice(start, end).trim();
    if (cell !== "" && cell.length < end - start) this.oddities.push("spaces around a cell were removed");
    // `="007"` is how exports keep a spreadsheet from dropping zeros.
    this.cells.push(/^="([^"]*)"$/.exec(cell)?.[1] ?? cell);
    return end;
  }

  private readQuoted(text: string, open: number, isEnd: boolean): number {
    let close = text.indexOf('"', open + 1);
    let escapes = false;
    for (; close >= 0 && text[close + 1] === '"'; escapes = true) close = text.indexOf('"', close + 2);
    if (close < 0 && isEnd) throw this.unclosed();
    if (close < 0) return text.length;
    const end = this.cellEnd(text, close + 1);
    if (end === text.length && !isEnd) return end;

    const inside = text.slice(open + 1, close);
    const lineBreaks = inside.includes("\n") || inside.includes("\r") ? inside.split(/\r\n?|\n/).length - 1 : 0;
    if (this.skipSpaces(text, close + 1) === end) {
      this.cells.push(escapes ? inside.replaceAll('""', '"') : inside);
      this.lineBreaks += lineBreaks;
      return end;
    }
    // Reading on would swallow every row up to some later cell's opening mark.
    if (lineBreaks > 0) throw this.unclosed();
    const whole = text.slice(open, end).trimEnd();
    this.cells.push(whole.endsWith('"') ? whole.slice(1, -1) : whole);
    this.oddities.push("a quotation mark inside a cell is not doubled, and was kept as written");
    return end;
  }

  /** Searching is faster than looking at each character, as long as what was found is remembered. */
  private cellEnd(text: string, start: number): number {
    if (this.nextSeparator < start) this.nextSeparator = find(text, this.separator, start);
    if (this.nextLf < start) this.nextLf = find(text, "\n", start);
    if (this.nextCr < start) this.nextCr = find(text, "\r", start);
    return Math.min(this.nextSeparator, this.nextLf, this.nextCr);
  }

  private skipSpaces(text: string, start: number): number {
    let at = start;
    while ((text[at] === " " || text[at] === "\t" || text[at] === "\xa0") && text[at] !== this.separator) at++;
    return at;
  }

  private unclosed(): CarrelError {
    const line = this.line + this.lineBreaks;
    return new LayoutError(
      "invalid_input",
      `Line ${line} opens a quotation mark that is not closed.`,
      SPLITTING_OPTIONS,
    );
  }

  private tooLong(): CarrelError {
    const limit = MAX_ROW_CHARS.toLocaleString("en");
    return new LayoutError(
      "too_large",
      `The row on line ${this.line} is over the limit of ${limit} characters: look there for an unclosed quotation mark.`,
      SPLITTING_OPTIONS,
    );
  }
}
