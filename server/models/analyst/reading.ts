import type { Aggregate, Filter, Query } from "@/lib/data/query";
import type { DatasetList } from "@/lib/data/tool-schemas";

export type Dataset = DatasetList["datasets"][number];
export type DatasetField = Dataset["fields"][number];
export type Measure = Omit<Aggregate, "as">;

/** "With overtime", on a text field. Which filter that is depends on the values, which may need access first. */
export interface Flag {
  field: string;
  yes: boolean;
  /** Whether it may mean filled or empty when the field holds no Yes or No, as in "with a fax". */
  orPresence: boolean;
}

/** A text value that no readable cell holds, in a field that has cells which the asker cannot read. */
export interface Unmatched {
  field: string;
  text: string;
  quoted: boolean;
}

/** One way to understand a question. */
export interface Reading {
  dataset: Dataset;
  /** The fields of a list of rows. With no columns, groups or measures, the list has every readable field. */
  columns: string[];
  groups: string[];
  measures: Measure[];
  filters: Filter[];
  flags: Flag[];
  /** A reading with any of these can be requested, and never run. */
  unmatched: Unmatched[];
  /** The asker's word for the things that a key tells apart: "employees" for EmployeeNumber. */
  nouns: { field: string; noun: string }[];
  order?: { by: string | Measure; desc: boolean };
  limit?: number;
  /** What to ask back, in Markdown, when the words parse and still do not settle one query. */
  doubt?: string;
}

/** What each liberty costs a reading. The cheapest reading wins, and equal costs are a tie that the asker settles. */
export const COST = { exact: 0, slight: 1, value: 2, part: 3, typo: 4, unmatched: 7 };

const COLUMN_WORDS = {
  count: "count of",
  count_distinct: "distinct",
  sum: "total",
  avg: "average",
  median: "median",
  min: "minimum",
  max: "maximum",
};

export function countedNoun({ fn, field }: Measure, { nouns }: Reading): string | undefined {
  return fn === "count_distinct" ? nouns.find((each) => each.field === field)?.noun : undefined;
}

/** A result column's name. It is never a field's name, so that sorting on it has one meaning. */
export function columnName(measure: Measure, reading: Reading): string {
  const noun = countedNoun(measure, reading);
  const words = noun === undefined ? `${COLUMN_WORDS[measure.fn]} ${measure.field ?? ""}` : `number of ${noun}`;
  let name = measure.field === undefined ? "count" : words.slice(0, 280);
  while (reading.dataset.fields.some((field) => field.name.toLowerCase() === name.toLowerCase())) name += " (result)";
  return name;
}

export function toQuery(reading: Reading): Query {
  const { dataset, columns, groups, measures, filters, order, limit } = reading;
  const select = [...groups, ...columns, ...measures.map((each) => ({ ...each, as: columnName(each, reading) }))];
  const first = order && (typeof order.by === "string" ? order.by : columnName(order.by, reading));
  const orderBy = [
    ...(first === undefined ? [] : [{ field: first, ...(order?.desc && { desc: true }) }]),
    ...groups.filter((field) => field !== first).map((field) => ({ field })),
  ];
  return {
    from: dataset.name,
    ...(select.length > 0 && { select }),
    ...(filters.length > 0 && { where: filters }),
    ...(groups.length > 0 && { groupBy: groups }),
    ...(orderBy.length > 0 && { orderBy }),
    ...(limit !== undefined && { limit }),
  };
}

export function neededFields(reading: Reading): DatasetField[] {
  const { columns, groups, measures, filters, flags, order, dataset } = reading;
  const names = [...columns, ...groups, ...[...measures, ...filters, ...flags].map(({ field }) => field), order?.by];
  return dataset.fields.filter(({ name }) => names.includes(name));
}

export function missingFields(reading: Reading): DatasetField[] {
  return neededFields(reading).filter((field) => !isReadable(field));
}

export function isReadable({ access }: DatasetField): boolean {
  return access === "readable" || access === "some_rows";
}
