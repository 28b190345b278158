import { CarrelError } from "@/lib/errors";

/** Something wrong with a policy's text, and where. Both count from 1, and a column counts code points. */
export interface Problem {
  line: number;
  column: number;
  message: string;
}

export function problemAt(text: string, index: number, message: string): Problem {
  const lines = text.slice(0, index).split("\n");
  return { line: lines.length, column: Array.from(lines.at(-1) ?? "").length + 1, message };
}

export class PolicyError extends CarrelError {
  constructor(readonly problem: Problem) {
    super("invalid_input", `Line ${problem.line}, column ${problem.column} of the policy: ${problem.message}`);
  }
}
