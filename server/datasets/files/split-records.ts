import { MAX_FIELDS, MAX_ROW_CHARS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import type { Notice, RawRecord } from "./records";

const [TAB, LF, CR, SPACE, QUOTE, EQUALS] = [9, 10, 13, 32, 34, 61];

/** Excel may pad each row with empty cells up to its last column, the 16,384th. */
const MAX_CELLS = 20_000;

/**
 * Cuts text into records as it arrives: RFC 4180, with any mix of line ends, and with spaces allowed around cells.
 * The CSV libraries either fix one line end for the whole file, or take most of an import's time by themselves.
 */
export class RecordSplitter {
  private readonly separator: number;
  private rest = "";
  private waitForChars = 0;
  private number = 1;
  private cells: string[] = [];
  private lineBreaks = 0;
  private oddities: string[] = [];

  constructor(
    separator: string,
    private line = 1,
    private readonly notice?: Notice,
  ) {
    this.separator = separator.charCodeAt(0);
  }

  /** The records that `more` completes. */
  split(more: string, isEnd: boolean): RawRecord[] {
    // Joining makes a flat string, which is much faster to scan than the rope that `+` makes.
    const text = [this.rest, more].join("");
    const records: RawRecord[] = [];
    let start = 0;
    while (start < text.length && (isEnd || text.length >= this.waitForChars)) {
      const next = this.readRecord(text, start, isEnd);
      if ((next < 0 ? text.length : next) - start > MAX_ROW_CHARS) throw this.tooLong();
      if (next < 0) {
        // Waiting for twice as much keeps a long record from being scanned again for every piece.
        this.waitForChars = 2 * (text.length - start);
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
      const first = this.skipSpaces(text, at);
      if (first < text.length && text.charCodeAt(first) === QUOTE) {
        at = this.readQuoted(text, first, isEnd);
      } else {
        const end = this.cellEnd(text, first);
        cells.push(first === end ? "" : this.plainCell(text, at, end));
        at = end;
      }
      if (at >= text.length) return isEnd ? at : -1;
      const code = text.charCodeAt(at);
      if (code === LF) return at + 1;
      if (code === CR && at + 1 === text.length) return isEnd ? at + 1 : -1;
      if (code === CR) return text.charCodeAt(at + 1) === LF ? at + 2 : at + 1;
      if (cells.length > MAX_CELLS) {
        throw new CarrelError("too_large", `Line ${this.line} has more cells than the limit of ${MAX_FIELDS} fields.`);
      }
    }
  }

  private plainCell(text: string, start: number, end: number): string {
    const cell = text.slice(start, end);
    const first = text.charCodeAt(start);
    // `="007"` is how exports keep a spreadsheet from dropping zeros.
    if (first === EQUALS) return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
    if (!this.isSpace(first) && !this.isSpace(text.charCodeAt(end - 1))) return cell;
    this.oddities.push("spaces around a cell were removed");
    return cell.trim();
  }

  /** Returns where the cell ends. */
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

  private cellEnd(text: string, start: number): number {
    const { separator } = this;
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === separator || code === LF || code === CR) break;
    }
    return at;
  }

  private skipSpaces(text: string, start: number): number {
    let at = start;
    while (at < text.length && this.isSpace(text.charCodeAt(at))) at++;
    return at;
  }

  private isSpace(code: number): boolean {
    return (code === SPACE || code === TAB || code === 0xa0) && code !== this.separator;
  }

  private unclosed(): CarrelError {
    const line = this.line + this.lineBreaks;
    return new CarrelError("invalid_input", `Line ${line} opens a quotation mark that is not closed.`);
  }

  private tooLong(): CarrelError {
    const limit = MAX_ROW_CHARS.toLocaleString("en");
    return new CarrelError(
      "too_large",
      `The row on line ${this.line} is over the limit of ${limit} characters: look there for an unclosed quotation mark.`,
    );
  }
}
