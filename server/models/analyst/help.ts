import { isNumeric } from "@/lib/data/values";
import { CATEGORIES, stem, stemsOf } from "./english";
import { isDate } from "./field-mentions";
import { bullets, escape, paragraphs, quote } from "./markdown";
import { headOf, isKey } from "./names";
import { type Dataset, type DatasetField, isReadable } from "./reading";
import { findSubjects } from "./subjects";
import { holds, type Question } from "./tokens";

const ABOUT_SCHEMA = /^(datum|dataset|table|field|column|schema|describe)$/;
const ABOUT_ANALYST =
  /^(help|hi|hello|hey|who are you|what are you|what can (you|i) (do|ask|answer)( you)?|how do(es)? (you|this) work)?$/;
const ASKING = new Set(
  "what which is are there do does have has can i we you me the a all in of about list show tell see available access to query use exist any 's".split(
    " ",
  ),
);

const ABILITIES =
  "I can count, total, average, and find a median, minimum, maximum or distinct values; group by fields; filter on " +
  "values, numbers and dates; rank the top or bottom few; and list rows. I work on one dataset at a time.";

const ACCESS = { readable: "", some_rows: " (some rows)", requestable: " (on request)", locked: " (locked)" };

/** The reply to "help" or "what data is there". Undefined for any other question. */
export function overview(question: Question, datasets: Dataset[]): string | undefined {
  const said = question.tokens.map(({ text }) => text).filter((word) => word !== "please" && word !== ",");
  if (ABOUT_ANALYST.test(said.join(" ").replace(/^help me$/, "help")))
    return paragraphs(ABILITIES, describeDatasets(datasets));

  const named = datasets
    .map((dataset) => ({ dataset, spans: findSubjects(question, dataset).filter(({ kind }) => kind === "dataset") }))
    .filter(({ spans }) => spans.length > 0);
  const rest = question.tokens
    .filter((_, at) => !named.some(({ spans }) => spans.some((span) => holds(span, at))))
    .map(({ text }) => text);
  const topics = rest.filter((word) => !ASKING.has(word) && word !== "please").map(stem);
  const isFieldName = (word: string): boolean =>
    datasets.some(({ fields }) => fields.some(({ name }) => stemsOf(name).join("") === word));
  if (!topics.every((word) => ABOUT_SCHEMA.test(word))) return undefined;
  const asksSchema = topics.some(
    (word) => !isFieldName(word) && (named.length === 0 || !/^(datum|dataset|table)$/.test(word)),
  );
  const asksAbout = named.length > 0 && (rest.includes("about") || (rest[0] === "what" && rest.includes("in")));
  if (!asksSchema && !asksAbout) return undefined;
  return describeDatasets(named.length > 0 ? named.map(({ dataset }) => dataset) : datasets);
}

function describeDatasets(datasets: Dataset[]): string {
  const lines = datasets.map(({ name, owner, fields }) => {
    const listed = fields.map((field) => escape(field.name) + ACCESS[field.access]).join(", ");
    return `**${escape(name.trim())}**, owned by ${escape(owner)}: ${listed}`;
  });
  const example = datasets.find(({ fields }) => fields.some(isReadable)) ?? datasets[0];
  return paragraphs(bullets(lines), example && exampleQuestions(example));
}

/** Questions that work on this schema, on fields that the asker can read where there are any. */
export function exampleQuestions(dataset: Dataset): string {
  const open = dataset.fields.filter(({ access, name }) => access !== "locked" && !isKey(name));
  const pick = (test: (field: DatasetField) => boolean): string | undefined => {
    const name = (open.filter(test).find(isReadable) ?? open.find(test))?.name;
    return name === undefined || /^[\p{L}\p{N}_ ]+$/u.test(name) ? name : `"${name}"`;
  };
  const number = pick(({ type }) => type === "decimal") ?? pick(({ type }) => isNumeric(type));
  // Only its name can show that a field has few values: counting them would raise the run's label.
  const category = pick(
    ({ type, name }) => type === "boolean" || (type === "text" && CATEGORIES.has(stem(headOf(name)))),
  );
  const date = pick(isDate);
  const source = `in the ${dataset.name} dataset`;
  const examples = [
    category ? `number of rows by ${category} ${source}` : `number of rows ${source}`,
    number && `average ${number}${category ? ` by ${category}` : ""} ${source}`,
    number ? `top 5 rows by ${number} ${source}` : `show 5 rows ${source}`,
    date ? `minimum and maximum ${date} ${source}` : category && `list distinct ${category} ${source}`,
  ];
  return paragraphs("You could ask:", bullets(examples.flatMap((example) => (example ? [quote(example)] : []))));
}
