import { type Condition, ordinal, type Scope } from "../data/scope";
import { CarrelError } from "../errors";
import { OPEN_HIGH, OPEN_LOW, setTerm, stringTerm, timeTerm } from "./datalog";
import { peopleNamed, type Terms } from "./grant-terms";

/** What a block can demand. An absent key restricts nothing, and an empty list allows nothing. */
export interface Restrictions {
  runId?: string;
  expiresAt?: string;
  fieldIds?: readonly string[];
  scope?: Scope;
  holderIds?: readonly string[];
}

const STRING = String.raw`"[\w.%-]*"`;
const SET = String.raw`\{(?:,|${STRING}(?:, ${STRING})*)\}`;
const member = (predicate: string): RegExp =>
  new RegExp(String.raw`^check if ${predicate}\$v\), ${SET}\.contains\(\$v\);$`);

const RIGHT = new RegExp(String.raw`^right\(${STRING}, ${STRING}, "query"\);$`);
const EXPIRY = /^check if time\(\$t\), \$t < (\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ);$/;
const HOLDER = member(String.raw`holder\(`);
const RUN = member(String.raw`run\(`);
const FIELDS = member(String.raw`plan_fields\(`);
const LIST = member(String.raw`plan_in\(${STRING}, `);
const RANGE = new RegExp(String.raw`^check if plan_range\(${STRING}, \$lo, \$hi\), \$lo >= -?\d+, \$hi <= -?\d+;$`);

/** Each check matches one fact and joins nothing, so a token's size bounds the time that it takes to evaluate. */
const CHECKS = [EXPIRY, HOLDER, RUN, FIELDS, LIST, RANGE];
const MAX_CHECKS_PER_BLOCK = 32;

export function rightFact({ workspaceId, datasetId }: { workspaceId: string; datasetId: string }): string {
  return `right(${stringTerm(workspaceId)}, ${stringTerm(datasetId)}, "query")`;
}

/** A grant's or an envelope's first block, one statement to a line. */
export function authorityBlock(terms: Terms): string[] {
  const { expiresAt, fieldIds, scope } = terms;
  return [`${rightFact(terms)};`, ...restrictionBlock({ expiresAt, holderIds: peopleNamed(terms), fieldIds, scope })];
}

export function restrictionBlock({ expiresAt, holderIds, runId, fieldIds, scope = [] }: Restrictions): string[] {
  const checks: string[] = [];
  if (expiresAt !== undefined) checks.push(`check if time($t), $t < ${timeTerm(new Date(expiresAt))};`);
  if (holderIds !== undefined) checks.push(`check if holder($v), ${setTerm(holderIds)}.contains($v);`);
  if (runId !== undefined) checks.push(`check if run($v), ${setTerm([runId])}.contains($v);`);
  if (fieldIds !== undefined) checks.push(`check if plan_fields($v), ${setTerm(fieldIds)}.contains($v);`);
  return [...checks, ...scope.map(conditionCheck)];
}

function conditionCheck(condition: Condition): string {
  const field = stringTerm(condition.field);
  if (condition.kind === "in") return `check if plan_in(${field}, $v), ${setTerm(condition.values)}.contains($v);`;
  const [low, high] = [bound(condition.low, OPEN_LOW), bound(condition.high, OPEN_HIGH)];
  return `check if plan_range(${field}, $lo, $hi), $lo >= ${low}, $hi <= ${high};`;
}

function bound(value: string | undefined, open: bigint): string {
  const position = value === undefined ? open : ordinal(value);
  if (position !== undefined) return String(position);
  throw new CarrelError(
    "invalid_input",
    "A range must end at a date, a time, or a number with at most 12 digits before the point and 6 after it.",
  );
}

/** The statements of a block as Biscuit prints it, spelled as this file writes them. */
export function readBlock(source: string): string[] {
  // Biscuit orders a set by when the token first used each member.
  const sorted = source.replace(/(?<=\{)"[^{}\n]*"(?=\})/g, (members) => members.split(", ").sort().join(", "));
  return sorted.split("\n").filter((line) => line !== "");
}

/** One right, then only checks; and the first block limits the time, the holder and the fields. */
export function followsGrammar(blocks: readonly string[][]): boolean {
  const [[right = "", ...first] = [], ...appended] = blocks;
  return (
    RIGHT.test(right) &&
    [EXPIRY, HOLDER, FIELDS].every((form) => first.some((line) => form.test(line))) &&
    [first, ...appended].every(
      (lines) => lines.length <= MAX_CHECKS_PER_BLOCK && lines.every((line) => CHECKS.some((form) => form.test(line))),
    )
  );
}

export function earliestExpiryMs(blocks: readonly string[][]): number {
  return Math.min(...blocks.flat().flatMap((line) => EXPIRY.exec(line)?.slice(1).map(Date.parse) ?? []));
}
