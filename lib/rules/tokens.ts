import { type Place, RuleSyntaxError } from "./rule-syntax-error";

export const MAX_RULES_LENGTH = 100_000;

export interface Token extends Place {
  type: "word" | "string" | "unclosed" | "symbol" | "end";
  text: string;
}

const TOKEN = /(\s+|#.*)|([\p{L}\p{M}\p{N}_-]+)|"((?:[^"\\]|\\.)*)"|(".*)|./gsu;
const LINE_END = /\r\n?|\n/;

function lengthOf(text: string): number {
  return Array.from(text).length;
}

/** Never fails on a character: the parser does, since it can say what belongs there. */
function scan(text: string): { tokens: Token[]; end: Token } {
  const tokens: Token[] = [];
  let end: Place = { line: 1, column: 1 };
  for (const [index, content] of text.split(LINE_END).entries()) {
    let column = 1;
    for (const [whole, skipped, word, quoted, unclosed] of content.matchAll(TOKEN)) {
      const place = { line: index + 1, column };
      column += lengthOf(whole);
      if (skipped) continue;
      end = { line: place.line, column };
      if (quoted !== undefined) tokens.push({ ...place, type: "string", text: quoted.replace(/\\(["\\])/g, "$1") });
      else tokens.push({ ...place, type: word ? "word" : unclosed ? "unclosed" : "symbol", text: whole });
    }
  }
  return { tokens, end: { ...end, type: "end", text: "" } };
}

function describe({ type, text }: Token): string {
  if (type === "end") return "the end of the rules";
  if (/^\p{C}$/u.test(text))
    return `the character U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  if (type === "string") return `"${shown}"`;
  return /^['‘’“”„]$/.test(text) ? `\`${text}\` (write straight double quotes)` : `\`${shown}\``;
}

/** Remembers all that was tried at the current token, so that an error lists everything that could stand there. */
export class Tokens {
  private readonly tokens: Token[];
  private readonly end: Token;
  private index = 0;
  private tried: string[] = [];

  constructor(text: string) {
    if (text.length > MAX_RULES_LENGTH) {
      const lines = text.slice(0, MAX_RULES_LENGTH).split(LINE_END);
      const place = { line: lines.length, column: lengthOf(lines.at(-1) ?? "") + 1 };
      throw new RuleSyntaxError(place, `the rules to end within ${MAX_RULES_LENGTH} characters`, `${text.length}`);
    }
    ({ tokens: this.tokens, end: this.end } = scan(text.replace(/^\uFEFF/, "")));
  }

  get next(): Token {
    return this.tokens[this.index] ?? this.end;
  }

  /** Takes the next token if it passes the test. */
  take(description: string, test: (token: Token) => boolean): Token | undefined {
    const token = this.next;
    if (!test(token)) {
      this.tried.push(description);
      return undefined;
    }
    this.index++;
    this.tried = [];
    return token;
  }

  keyword<Word extends string>(...words: readonly Word[]): Word | undefined {
    return words.find((word) => this.take(`\`${word}\``, ({ type, text }) => type !== "string" && text === word));
  }

  expect<Word extends string>(...words: readonly Word[]): Word {
    return this.keyword(...words) ?? this.fail();
  }

  string(description: string): Token | undefined {
    if (this.next.type === "unclosed") {
      throw new RuleSyntaxError(this.next, "a closing quote for the text that starts here", "the end of the line");
    }
    return this.take(`${description} in double quotes`, ({ type }) => type === "string");
  }

  fail(): never {
    const expected = [this.tried.slice(0, -1).join(", "), this.tried.at(-1)].filter(Boolean).join(" or ");
    throw new RuleSyntaxError(this.next, expected, describe(this.next));
  }
}
