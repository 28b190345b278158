import type { FlowEvent } from "./flow-event";
import { matchesPattern, type PatternKind } from "./pattern";
import { type Condition, type Effect, effects, type EventPattern, type Exception, type RuleSet } from "./rule-set";

/** All that the rules need of an agent's past. Its size is bounded by the rules, however long that past is. */
export interface ProcessState {
  readonly marks: readonly string[];
  /** The keys of the `lineage-includes` exceptions that hold. */
  readonly lineage: readonly string[];
  /** The keys of the `after` exceptions that hold. */
  readonly after: readonly string[];
}

export const FRESH_PROCESS: ProcessState = { marks: [], lineage: [], after: [] };

export interface FlowState {
  /** After a fork, the child's. */
  process: ProcessState;
  /** What writes and connects have left on the event's file or endpoint. */
  objectMarks: readonly string[];
}

export interface RuleMatch {
  rule: string;
  effect: Effect;
  because: string | undefined;
}

export interface Verdict extends FlowState {
  effect: Effect | undefined;
  /** One for each rule that matched: the strongest first, and equals in the order of the rules. */
  matches: RuleMatch[];
}

type OwnEvent = Omit<FlowEvent, "agent">;

function matchesEvent({ op, pattern, arg }: EventPattern, event: OwnEvent): boolean {
  if (op === "open" ? event.op !== "read" && event.op !== "write" : op !== event.op) return false;
  return (arg === undefined || (event.args ?? []).includes(arg)) && matchesPattern(pattern, event.target);
}

function exceptionsOf({ rules }: RuleSet): Exception[] {
  return rules.flatMap(({ clauses }) => clauses.flatMap(({ unless }) => unless ?? []));
}

/** To run a program by its path is to take in that file. A bare name is a tool, which no file source describes. */
function takesFrom(kind: PatternKind, { op, target }: OwnEvent): boolean {
  if (kind === "file") return op === "read" || (op === "exec" && target.includes("/"));
  return op === (kind === "endpoint" ? "recv" : "exec");
}

function marksAfter(rules: RuleSet, held: readonly string[], event: OwnEvent, onObject: readonly string[]): string[] {
  const { op, target } = event;
  const marks = new Set(op === "exec" || op === "read" || op === "recv" ? [...held, ...onObject] : held);
  for (const { mark, pattern } of rules.sources) {
    if (takesFrom(pattern.kind, event) && matchesPattern(pattern, target)) marks.add(mark);
  }
  for (const { type, mark, pattern } of rules.changes) {
    if (op !== "exec" || !matchesPattern(pattern, target)) continue;
    if (type === "endorse") marks.add(mark);
    else marks.delete(mark);
  }
  return [...marks];
}

/** The state once the event has happened, whatever the rules say of it. Applying an event again changes nothing. */
export function applyEvent(
  rules: RuleSet,
  process: ProcessState,
  event: OwnEvent,
  objectMarks: readonly string[],
): FlowState {
  const marks = marksAfter(rules, process.marks, event, objectMarks);
  const lineage = new Set(process.lineage);
  const after = new Set(process.after);
  for (const unless of exceptionsOf(rules)) {
    if (unless.type === "lineage") {
      if (event.op === "exec" && matchesPattern(unless.pattern, event.target)) lineage.add(unless.key);
    } else if (unless.type === "after") {
      const exitFits = unless.exit === undefined || unless.exit === event.exit;
      if (exitFits && matchesEvent(unless.event, event)) after.add(unless.key);
      else if (unless.since.some((since) => matchesEvent(since, event))) after.delete(unless.key);
    }
  }
  const sends = event.op === "write" || event.op === "connect";
  return {
    process: { marks, lineage: [...lineage], after: [...after] },
    objectMarks: sends ? [...new Set([...objectMarks, ...marks])] : objectMarks,
  };
}

function holds(condition: Condition, marks: readonly string[]): boolean {
  switch (condition.type) {
    case "true":
      return true;
    case "mark":
      return marks.includes(condition.mark);
    case "not":
      return !holds(condition.operand, marks);
    case "and":
      return condition.operands.every((operand) => holds(operand, marks));
    case "or":
      return condition.operands.some((operand) => holds(operand, marks));
  }
}

function excuses(unless: Exception, process: ProcessState, target: string): boolean {
  if (unless.type === "target") return matchesPattern(unless.pattern, target) !== unless.negated;
  return process[unless.type].includes(unless.key);
}

function strongestFirst(a: { effect: Effect }, b: { effect: Effect }): number {
  return effects.indexOf(b.effect) - effects.indexOf(a.effect);
}

/** Decides on an event. When it is blocked or killed, the state that comes back is the one that was given. */
export function checkEvent(
  rules: RuleSet,
  process: ProcessState,
  event: OwnEvent,
  objectMarks: readonly string[],
): Verdict {
  const next = applyEvent(rules, process, event, objectMarks);
  // Marks and lineage include this event, but `after` speaks only of earlier ones.
  const seen = { ...next.process, after: process.after };
  const matches = rules.rules
    .flatMap(({ name, clauses, because }) =>
      clauses
        .filter((clause) => matchesEvent(clause.event, event) && holds(clause.condition, seen.marks))
        .filter(({ unless }) => !unless || !excuses(unless, seen, event.target))
        .map(({ effect }) => ({ rule: name, effect, because }))
        .sort(strongestFirst)
        .slice(0, 1),
    )
    .sort(strongestFirst);
  const effect = matches[0]?.effect;
  return { effect, matches, ...(effect === "block" || effect === "kill" ? { process, objectMarks } : next) };
}
