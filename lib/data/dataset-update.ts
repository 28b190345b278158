import { z } from "zod";
import { listNames } from "./field-names";
import type { Field } from "./values";

export const updateTargetSchema = z.object({ datasetId: z.uuid(), mode: z.enum(["replace", "append"]) });
/** The dataset that a newer file is for, and whether its rows take the place of the old ones or follow them. */
export type UpdateTarget = z.infer<typeof updateTargetSchema>;

export interface PlannedField extends Field {
  /** Its place among the file's columns. Null when an appended file lacks it. */
  column: number | null;
  change: "none" | "new" | "widened";
}

export interface AffectedGrant {
  id: string;
  /** Null for an envelope. */
  holder: string | null;
  /** The removed fields that it holds. */
  loses: { name: string }[];
  /** Its scope tests one of them. */
  reachesNoRow: boolean;
}

/** What a newer file would do to a dataset, which its owner sees before signing. */
export interface UpdatePlan {
  /** The dataset's version that this was planned against. */
  version: number;
  /** All that the dataset will have, in order. */
  fields: PlannedField[];
  removed: Field[];
  grants: AffectedGrant[];
}

export function describeEffect({ holder, loses, reachesNoRow }: AffectedGrant): string {
  const what = holder === null ? "An envelope" : `${holder}’s grant`;
  return reachesNoRow
    ? `${what} will reach no row, since its scope tests a field that goes.`
    : `${what} loses ${listNames(loses)}, and keeps the rest.`;
}

/** The plan's fields under headings, less the headings that have none. */
export function groupChanges({ fields, removed }: UpdatePlan): { heading: string; fields: Field[] }[] {
  return [
    { heading: "Stay", fields: fields.filter(({ change }) => change !== "new") },
    { heading: "Widen", fields: fields.filter(({ change }) => change === "widened") },
    { heading: "Not in file", fields: fields.filter(({ column }) => column === null) },
    { heading: "New", fields: fields.filter(({ change }) => change === "new") },
    { heading: "Go", fields: removed },
  ].filter((group) => group.fields.length > 0);
}
