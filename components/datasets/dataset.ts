import type { FieldType } from "@/lib/data/values";
import type { Outputs } from "@/server/api/router";

export type Dataset = Outputs["datasets"]["get"];
export type Grant = Outputs["grants"]["list"][number];
export type DatasetField = Dataset["fields"][number];

export const typeNames: Record<FieldType, string> = {
  text: "Text",
  integer: "Whole number",
  decimal: "Decimal number",
  boolean: "True or false",
  date: "Date",
  timestamp: "Date and time",
};

export function isReadable({ access }: DatasetField): boolean {
  return access === "readable" || access === "some_rows";
}

/** "1 row" or "1,470 rows". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
