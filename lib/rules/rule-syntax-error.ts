import { CarrelError } from "@/lib/errors";

/** Both count from 1, and a column counts code points. */
export interface Place {
  line: number;
  column: number;
}

export class RuleSyntaxError extends CarrelError {
  readonly line: number;
  readonly column: number;
  /** The message without its place. */
  readonly fault: string;

  constructor({ line, column }: Place, expected: string, found: string) {
    super("invalid_input", `Syntax error at line ${line}, column ${column}: expected ${expected}, but found ${found}.`);
    this.line = line;
    this.column = column;
    this.fault = `Expected ${expected}, but found ${found}.`;
  }
}
