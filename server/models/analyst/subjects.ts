import { isNumeric } from "@/lib/data/values";
import {
  ADDITIVE,
  DATASET_ENDINGS,
  FUNCTION_WORDS,
  hasWordFrom,
  isPlural,
  KEY_ENDINGS,
  NAME_ENDINGS,
  PEOPLE_NOUNS,
  PEOPLE_SIGNS,
  ROW_NOUNS,
  STAFF_NOUNS,
  STAFF_SIGNS,
  stemsOf,
} from "./english";
import { escape, quote } from "./markdown";
import { headOf, isKey, isLabel, isTypoOf, type Name, nameAt, spellingRank, toName, withoutEnding } from "./names";
import { COST, type Dataset, type DatasetField, type Measure } from "./reading";
import { type Question, type Span, spansOf, tokensIn } from "./tokens";
import { isGrammarWord } from "./vocabulary";

interface Meaning {
  /** `key` and `tally` nouns come from a field's name: "customers" from customer_id, or from customer_count. */
  kind: "dataset" | "row" | "people" | "key" | "tally";
  /** Whether the noun can stand for all rows. "Managers" from manager_id cannot: it may mean only some of them. */
  namesRows: boolean;
  /** How to say how many there are. */
  count: Measure;
  /** The field that tells one from another. */
  key?: DatasetField;
  cost: number;
  note?: string;
}

/** A noun for the things that a dataset is about. */
export interface Subject extends Span, Meaning {
  plural: boolean;
  /** "Sales" and "expenses" are amounts as much as they are rows. */
  amount: boolean;
  /** Typed in capitals that the dataset's name lacks: "HR" may well be a department that is stored under another name. */
  isAcronym: boolean;
}

export function findSubjects(question: Question, dataset: Dataset): Subject[] {
  const name = toName(dataset.name);
  const facts = { dataset, name, people: peopleNouns(dataset), ...fieldsByNoun(dataset) };
  return spansOf(question, name.words.length + 3).flatMap((span) => {
    const tokens = tokensIn(question, span);
    if (tokens.some(({ kind, source }) => kind === "symbol" && !dataset.name.includes(source))) return [];
    const typed = nameAt(question, span);
    const meaning = meaningOf(typed, facts) ?? (tokens.every(isGrammarWord) ? undefined : misspelt(typed, facts));
    if (!meaning) return [];
    const last = typed.words.at(-1) ?? "";
    const plural = isPlural(last) || /^(staff|personnel)$/.test(last);
    const isAcronym =
      meaning.kind === "dataset" &&
      /^[A-Z]+$/.test(typed.text) &&
      typed.text !== name.text &&
      /[a-z]/.test(question.text);
    return [{ ...span, ...meaning, plural, amount: ADDITIVE.has(typed.stems.at(-1) ?? ""), isAcronym }];
  });
}

type ByNoun = Record<"named" | "keys" | "labels" | "tallies", Map<string | undefined, DatasetField>>;

interface Facts extends ByNoun {
  dataset: Dataset;
  name: Name;
  people: ReadonlySet<string>;
}

/** For "customer": the fields customer, customer_id, customer_name and customer_count. The first of a kind wins. */
function fieldsByNoun({ fields }: Dataset): ByNoun {
  const all = fields.map((field) => ({ field, name: toName(field.name) })).reverse();
  const by = (nounOf: (name: Name, field: DatasetField) => string | undefined): ByNoun["keys"] =>
    new Map(all.map(({ field, name }) => [nounOf(name, field), field]));
  return {
    named: by(({ key }) => key),
    keys: by((name) => withoutEnding(name, KEY_ENDINGS)),
    labels: by((name) => withoutEnding(name, NAME_ENDINGS)),
    tallies: by((_, field) => talliedNoun(field)),
  };
}

const GENERAL_NOUNS = ["employees", "people"].map(toName);
const ROWS = { namesRows: true, count: { fn: "count" } } as const;

function meaningOf(typed: Name, { dataset, name, people, named, keys, labels, tallies }: Facts): Meaning | undefined {
  const noun = typed.key;
  const isDataset = spellingRank(typed, name) !== undefined;
  const namesake = (isDataset || people.has(noun)) && named.get(noun)?.type === "text" ? named.get(noun) : undefined;
  const key = keys.get(noun) ?? labels.get(noun) ?? namesake;

  if (isDataset) return { ...ROWS, kind: "dataset", key, cost: COST.exact };
  if (ROW_NOUNS.has(noun) && !key) return { ...ROWS, kind: "row", cost: COST.exact };
  // "Orders" names shop_orders_2024, but not order_details.
  const core = name.stems.filter((word) => !DATASET_ENDINGS.has(word) && !/^\d+$/.test(word));
  const isCore = core.join("") === noun || (core.at(-1) === noun && !core.some((word) => FUNCTION_WORDS.has(word)));
  if (isCore && noun !== "" && !named.has(noun)) return { ...ROWS, kind: "dataset", key, cost: COST.slight };

  const tally = tallies.get(noun);
  if (people.has(noun) && (key ?? !tally)) {
    if (key?.access === "readable") return { ...distinct(key), kind: "people", namesRows: true };
    const note = `I took ${quote(typed.text)} to mean the rows of ${escape(dataset.name)}, one row each.`;
    return { ...ROWS, kind: "people", cost: COST.value, note };
  }
  if (key) {
    const main = people.size > 0 ? dataset.fields[0] : dataset.fields.find((each) => isKey(each.name));
    return { ...distinct(key), kind: "key", namesRows: key === main };
  }
  return tally && { kind: "tally", namesRows: false, count: { fn: "sum", field: tally.name }, cost: COST.value };
}

/** Distinct keys are the right count whether a thing has one row or many. */
function distinct(key: DatasetField): Pick<Meaning, "key" | "count" | "cost"> {
  return { key, count: { fn: "count_distinct", field: key.name }, cost: COST.value };
}

function misspelt(typed: Name, facts: Facts): Meaning | undefined {
  const meant = [facts.name, ...GENERAL_NOUNS].find((each) => isTypoOf(typed, each));
  const meaning = meant && meaningOf(meant, facts);
  const note = meant && `I took ${quote(typed.text)} to mean ${escape(meant.text)}.`;
  return meaning && { ...meaning, cost: COST.typo, note: [note, meaning.note].filter(Boolean).join(" ") };
}

/** "Employee" for employee_count and for number_of_employees. */
export function talliedNoun(field: DatasetField): string | undefined {
  if (!isNumeric(field.type)) return undefined;
  const [, before, behind] = /^(?:(.+) count|(?:number|count)(?: of)? (.+))$/.exec(stemsOf(field.name).join(" ")) ?? [];
  return (before ?? behind)?.replaceAll(" ", "");
}

/** The general nouns that fit these rows. */
function peopleNouns(dataset: Dataset): ReadonlySet<string> {
  const keys = dataset.fields.map(({ name }) => stemsOf(name).join(""));
  // The rows of "departments" are departments, whatever their fields say of salaries.
  const saysWhatRowsAre = isPlural(headOf(dataset.name));
  const signs = [dataset.name, ...(saysWhatRowsAre ? [] : dataset.fields.filter(describesRow).map(({ name }) => name))];
  const hasJobs =
    !saysWhatRowsAre && keys.includes("department") && keys.some((key) => /^(job|role$|bonus$)/.test(key));
  if (hasJobs || signs.some((name) => hasWordFrom(name, STAFF_SIGNS)))
    return new Set([...STAFF_NOUNS, ...PEOPLE_NOUNS]);
  const isPeople = keys.includes("firstname") || signs.some((name) => hasWordFrom(name, PEOPLE_SIGNS));
  return isPeople ? PEOPLE_NOUNS : new Set();
}

/** A field that only points at people, counts them or sums them up does not show that each row is one of them. */
function describesRow(field: DatasetField, at: number): boolean {
  const { name } = field;
  const isSummary = /^(total|average|mean|median|minimum|maximum)\b|\bbudget$/.test(stemsOf(name).join(" "));
  const isCount = talliedNoun(field) !== undefined || (isNumeric(field.type) && isPlural(headOf(name)));
  return !isSummary && !isCount && (at === 0 || !(isKey(name) || isLabel(name)));
}

export function isAboutPeople(dataset: Dataset): boolean {
  return peopleNouns(dataset).size > 0;
}
