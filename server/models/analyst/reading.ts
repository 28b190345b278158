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

/** One way to understand a question. */
export interface Reading {
  dataset: Dataset;
  /** The fields of a list of rows. With no columns, groups or measures, the list has every readable field. */
  columns: string[];
  groups: string[];
  measures: Measure[];
  filters: Filter[];
  flags: Flag[];
  /** Values taken as typed, since the asker cannot read the cells to check them against. */
  unchecked: string[];
  order?: { by: string | Measure; desc: boolean };
  limit?: number;
  /** What to ask back, in Markdown, when the words parse and still do not settle one query. */
  doubt?: string;
}

/** What each liberty costs a reading. The cheapest reading wins, and equal costs are a tie that the asker settles. */
export const COST = { exact: 0, slight: 1, value: 2, part: 3, typo: 4, unchecked: 7 };

const COLUMN_WORDS = {
  count: "count of",
  count_distinct: "distinct",
  sum: "total",
  avg: "average",
  median: "median",
  min: "minimum",
  max: "maximum",
};

/** A result column's name. It is never a field's name, so that sorting on it has one meaning. */
export function columnName(measure: Measure, dataset: Dataset): string {
  let name = measure.field === undefined ? "count" : `${COLUMN_WORDS[measure.fn]} ${measure.field}`.slice(0, 280);
  while (dataset.fields.some((field) => field.name.toLowerCase() === name.toLowerCase())) name += " (result)";
  return name;
}

export function toQuery({ dataset, columns, groups, measures, filters, order, limit }: Reading): Query {
  const select = [...groups, ...columns, ...measures.map((each) => ({ ...each, as: columnName(each, dataset) }))];
  const first = order && (typeof order.by === "string" ? order.by : columnName(order.by, dataset));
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

export function isReadable({ access }: DatasetField): boolean {
  return access === "readable" || access === "some_rows";
}
