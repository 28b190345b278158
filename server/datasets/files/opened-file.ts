import type { TablePreview } from "@/lib/data/table-preview";
import type { RawRecord } from "./records";
import type { Survey } from "./survey-table";

/** All that types and the import need from a file, whatever its format. */
export interface OpenedFile {
  /** Makes one pass over all the rows. */
  survey(): Promise<Surveyed>;
  /** The data, up to the last record that a survey found. It may have been a survey of an earlier opening. */
  rows(lastRecord: number): AsyncIterable<RawRecord[]>;
}

export interface Surveyed extends Pick<TablePreview, "detected" | "sheets" | "warnings" | "questions"> {
  /** The name for each cell of a record, perhaps empty. Undefined marks one that is no column. */
  names: (string | undefined)[];
  survey: Survey;
  /** JSON has a null of its own, so the word NULL among words is meant as written. */
  isJson?: boolean;
}
