import type { Pattern } from "./pattern";

/** From weakest to strongest. */
export const effects = ["notify", "block", "kill"] as const;
export type Effect = (typeof effects)[number];

export const operations = ["exec", "read", "write", "open", "unlink", "connect", "recv"] as const;

export interface EventPattern {
  op: (typeof operations)[number];
  pattern: Pattern;
  arg?: string;
}

export type Condition =
  | { type: "true" }
  | { type: "mark"; mark: string }
  | { type: "not"; operand: Condition }
  | { type: "and" | "or"; operands: Condition[] };

/**
 * A process remembers an exception that holds by its `key`. Keys are made from what the exception says, not from where
 * it stands, so a stored state keeps its meaning when the rules around it are edited.
 */
export type Exception =
  | { type: "target"; negated: boolean; pattern: Pattern }
  | { type: "lineage"; key: string; pattern: Pattern }
  | { type: "after"; key: string; event: EventPattern; exit: number | undefined; since: EventPattern[] };

export interface Clause {
  effect: Effect;
  event: EventPattern;
  condition: Condition;
  unless: Exception | undefined;
}

export interface Rule {
  name: string;
  clauses: Clause[];
  because: string | undefined;
}

export interface Source {
  mark: string;
  pattern: Pattern;
}

export interface MarkChange extends Source {
  type: "endorse" | "declassify";
}

export interface RuleWarning {
  line: number;
  column: number;
  message: string;
}

export interface RuleSet {
  sources: Source[];
  changes: MarkChange[];
  rules: Rule[];
  warnings: RuleWarning[];
}
