import type { Filter } from "@/lib/data/query";
import { oneOf } from "./comparisons";
import type { Condition } from "./conditions";
import { isPlural } from "./english";
import { escape } from "./markdown";
import type { Modifier } from "./modifiers";
import type { Question } from "./tokens";

/** The conditions among `all`, with "A or B" on one field merged. Undefined when they do not plainly all hold. */
export function joinConditions(all: Modifier[], question: Question): Condition[] | undefined {
  const joined: Condition[] = [];
  for (const [index, each] of all.entries()) {
    if (each.kind !== "condition") continue;
    const before = all[index - 1];
    const touches =
      before?.end === each.start && (before.kind === "condition" || (before.kind === "subject" && before.bare));
    const previous = touches ? joined.at(-1) : undefined;
    if (each.link === "or") {
      const merged = previous && union(previous, each);
      if (!merged) return undefined;
      joined[joined.length - 1] = merged;
    } else if (previous ? followsPlainly(previous, each, question) : joined.length > 0 || !each.link?.endsWith("and")) {
      joined.push(each);
    } else return undefined;
  }
  return joined;
}

function followsPlainly(previous: Condition, next: Condition, { tokens }: Question): boolean {
  // In "not female managers" and "excluding managers in Sales", it is unclear how far the negation reaches.
  const standsAlone =
    next.opening !== "none" || next.shape === "field" || next.link?.endsWith("but") === true || next.negation === "not";
  if (previous.negation === "not" && !standsAlone) return false;
  if (previous.negation === "excluding") {
    return next.negation !== undefined || next.opening === "where" || (next.link === "," && standsAlone);
  }
  if (previous.shape !== "value" || next.shape !== "value" || !/and|,/.test(next.link ?? "") || next.negation)
    return true;
  // "In Germany and London" means either. Values of one field have already been read as a list.
  const isList = previous.preposition !== undefined || isPlural(tokens[next.end - 1]?.text ?? "");
  return previous.filters[0]?.field !== next.filters[0]?.field && !(isList && next.opening === "none");
}

function union(a: Condition, b: Condition): Condition | undefined {
  const filters = [...a.filters, ...b.filters];
  const [first, second] = filters;
  if (!first || a.filters.length !== 1 || b.filters.length !== 1 || first.field !== second?.field) return undefined;
  if (!filters.every(({ op }) => op === "=" || op === "in")) return undefined;
  const values = filters.flatMap((filter) => ("value" in filter ? filter.value : []));
  const unmatched = [a, b].flatMap((side) => side.unmatched ?? []);
  return { ...a, end: b.end, filters: [oneOf(first.field, values)], unmatched, doubt: a.doubt ?? b.doubt };
}

/** "In 2023 and in 2024" would find no rows, and its zero would be no answer to what was meant. */
export function contradiction(filters: Filter[]): string | undefined {
  const clash = filters.find(({ field }) => {
    const own = filters.filter((each) => each.field === field);
    const side = (ops: string[]): Filter[] => own.filter(({ op }) => ops.includes(op));
    const [lows, highs] = [side([">", ">=", "=", "in", "is_null"]), side(["<", "<=", "=", "in", "is_null"])];
    const [low, high] = [lows[0], highs[0]];
    const crossed = low && high && low !== high && "value" in low && "value" in high && low.value > high.value;
    return lows.length > 1 || highs.length > 1 || crossed === true;
  });
  return (
    clash &&
    `The conditions on ${escape(clash.field)} overlap or cannot all hold. Give one range, or one list joined by “or”.`
  );
}
