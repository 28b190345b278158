import { CarrelError } from "@/lib/errors";
import type { Notice } from "./records";
import { invalidJson, JsonSplitter, type TokenKind } from "./split-json";
import { quote } from "./wording";

/** An object or array as it opens, or a whole value of another kind. */
export interface JsonValue {
  kind: Exclude<TokenKind, "punctuation">;
  /** A string's content. For the rest, what the file has: every digit of a number. */
  text: string;
  /** Set inside an object. */
  key: string | undefined;
  depth: number;
  line: number;
}

export interface JsonListener {
  value(value: JsonValue): void;
  /** The object or array at this depth has ended. */
  close(depth: number): void;
}

const MAX_DEPTH = 200;

/**
 * Checks the grammar of any number of JSON values in a row, and reports their parts as the text arrives. It builds no
 * objects, so keys keep their order, may repeat, and may be `__proto__`.
 */
export class JsonScanner {
  private readonly splitter: JsonSplitter;
  private readonly open: { closer: string; line: number }[] = [];
  private expects: "value" | "key" | "colon" | "comma" = "value";
  private mayClose = false;
  private key: string | undefined;

  constructor(
    private readonly listener: JsonListener,
    private readonly notice?: Notice,
  ) {
    this.splitter = new JsonSplitter(
      (kind, text) => this.take(kind === "punctuation" ? undefined : kind, text),
      notice,
    );
  }

  write(text: string): void {
    this.splitter.split(text, false);
  }

  end(): void {
    this.splitter.split("", true);
    const last = this.open.at(-1);
    if (last) throw this.invalid(`the file ends before "${last.closer}" closes what line ${last.line} opens`);
  }

  private take(kind: JsonValue["kind"] | undefined, text: string): void {
    const { expects, mayClose, open } = this;
    const closer = open.at(-1)?.closer;
    this.mayClose = false;
    if (kind && expects === "value") this.takeValue(kind, text, closer === "}" ? this.key : undefined);
    else if (kind === "string" && expects === "key") [this.key, this.expects] = [text, "colon"];
    else if (!kind && text === ":" && expects === "colon") this.expects = "value";
    else if (!kind && text === "," && expects === "comma") this.expects = closer === "}" ? "key" : "value";
    else if (!kind && text === closer && (mayClose || expects === (closer === "}" ? "key" : "value"))) {
      if (!mayClose) this.notice?.("a comma after the last item was ignored", this.splitter.line);
      open.pop();
      this.listener.close(open.length);
      this.afterValue();
    } else {
      const wanted = { value: "a value", key: "a key", colon: '":"', comma: `"," or "${closer ?? ""}"` }[expects];
      throw this.invalid(`${quote(text)} stands where ${wanted} belongs`);
    }
  }

  private takeValue(kind: JsonValue["kind"], text: string, key: string | undefined): void {
    const { open } = this;
    const { line } = this.splitter;
    const opens = kind === "object" || kind === "array";
    if (!opens && open.length === 0 && kind !== "null") {
      throw this.invalid(`${quote(text)} stands outside any object or array`);
    }
    this.listener.value({ kind, text, key, depth: open.length, line });
    if (!opens) {
      this.afterValue();
      return;
    }
    if (open.push({ closer: kind === "object" ? "}" : "]", line }) > MAX_DEPTH) {
      throw new CarrelError("too_large", `Line ${line} nests deeper than the limit of ${MAX_DEPTH} levels.`);
    }
    this.expects = kind === "object" ? "key" : "value";
    this.mayClose = true;
  }

  private afterValue(): void {
    this.mayClose = this.open.length > 0;
    this.expects = this.mayClose ? "comma" : "value";
  }

  private invalid(why: string): CarrelError {
    // In JSON Lines, a row that is cut short shows only on the next line.
    const start = this.open.at(-1)?.line ?? this.splitter.line;
    const inside =
      start < this.splitter.line && !why.startsWith("the file ends") ? `, inside what line ${start} opens` : "";
    return invalidJson(this.splitter.line, why + inside);
  }
}
