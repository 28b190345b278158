import { LayoutError, MAX_ROW_CHARS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import type { Notice } from "./records";
import { quote } from "./wording";

export type TokenKind = "object" | "array" | "string" | "number" | "boolean" | "null" | "punctuation";

/** A comment, the fence around text copied from a chat, or anything else that is no string and no punctuation. */
const WORD = /(?:\/\/|#|```)[^\r\n]*|\/\*[^]*?(?:\*\/|$)|[^\s,:[\]{}"]+/y;
const COMMENT = /^(\/\/|#|```|\/\*[^]*\*\/$)/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
const NEEDS_PARSING = /[\\\p{Cc}]/u;

export function rowTooLong(line: number): CarrelError {
  const limit = MAX_ROW_CHARS.toLocaleString("en");
  return new CarrelError("too_large", `The row on line ${line} is over the limit of ${limit} characters.`);
}

export function invalidJson(line: number, why: string): CarrelError {
  return new LayoutError("invalid_input", `Line ${line} is not valid JSON: ${why}.`, ["encoding"]);
}

/**
 * Cuts JSON into tokens as it arrives, and leaves numbers as their digits. The streaming libraries stop at comments,
 * and at the `NaN` that Python writes for a missing number.
 */
export class JsonSplitter {
  line = 1;
  private rest = "";
  private waitForChars = 0;

  constructor(
    private readonly take: (kind: TokenKind, text: string) => void,
    private readonly notice?: Notice,
  ) {}

  split(more: string, isEnd: boolean): void {
    this.rest += more;
    if (!isEnd && this.rest.length < this.waitForChars) return;
    const text = this.rest;
    let at = 0;
    while (at < text.length) {
      const next = this.readToken(text, at, isEnd);
      if ((next < 0 ? text.length : next) - at > MAX_ROW_CHARS) throw rowTooLong(this.line);
      if (next < 0) break;
      at = next;
    }
    this.rest = text.slice(at);
    // Waiting for twice as much keeps a long string from being scanned again for every piece.
    this.waitForChars = Math.min(2 * this.rest.length, MAX_ROW_CHARS + 1);
  }

  /** Returns where the next token starts, or -1 when more text is needed. */
  private readToken(text: string, at: number, isEnd: boolean): number {
    const char = text.charAt(at);
    if (char === " ") return at + 1;
    if (char === '"') return this.readString(text, at, isEnd);
    if (char === "," || char === ":" || char === "}" || char === "]") this.take("punctuation", char);
    else if (char === "{" || char === "[") this.take(char === "{" ? "object" : "array", char);
    else if (char === "\r" && at + 1 === text.length && !isEnd) return -1;
    else if (char === "\n" || (char === "\r" && text[at + 1] !== "\n")) this.line++;
    else if (char.trim() !== "" && char !== "\x1a") return this.readWord(text, at, isEnd);
    return at + 1;
  }

  private readString(text: string, open: number, isEnd: boolean): number {
    let close = open;
    let backslashes: number;
    do {
      close = text.indexOf('"', close + 1);
      for (backslashes = 0; text[close - backslashes - 1] === "\\";) backslashes++;
    } while (backslashes % 2 === 1);
    if (close < 0 && !isEnd) return -1;
    const inside = text.slice(open + 1, close);
    if (close < 0) throw invalidJson(this.line, "a quotation mark is not closed");
    this.take("string", NEEDS_PARSING.test(inside) ? this.unescape(inside) : inside);
    return close + 1;
  }

  private unescape(inside: string): string {
    try {
      return JSON.parse(`"${inside}"`) as string;
    } catch {
      const why = /[\r\n]/.test(inside)
        ? "a quotation mark is not closed"
        : `${quote(inside)} has a backslash or a control character that is not escaped`;
      throw invalidJson(this.line, why);
    }
  }

  private readWord(text: string, at: number, isEnd: boolean): number {
    WORD.lastIndex = at;
    const word = WORD.exec(text)?.[0] ?? text.charAt(at);
    if (at + word.length === text.length && !isEnd) return -1;
    if (NUMBER.test(word)) this.take("number", word);
    else if (word === "true" || word === "false") this.take("boolean", word);
    else if (word === "null") this.take("null", word);
    else if (/^(NaN|-?Infinity)$/.test(word)) {
      this.notice?.("NaN or Infinity became empty, meaning no value", this.line);
      this.take("null", "null");
    } else if (COMMENT.test(word)) {
      this.notice?.("a comment or a code fence was set aside", this.line);
      this.line += word.split(/\r\n?|\n/).length - 1;
    } else throw invalidJson(this.line, `${quote(word)} is no number, and is not in double quotation marks`);
    return at + word.length;
  }
}
