import { z } from "zod";
import { conditionSchema, type Scope, scopeWithin, scopeWithinAny } from "../data/scope";

const sourceSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("data"),
    datasetId: z.string(),
    /** Null stands for the rows' existence, which a bare count reads. */
    fieldId: z.string().nullable(),
    scope: z.array(conditionSchema),
  }),
  z.object({ kind: z.literal("room"), roomId: z.string() }),
  z.object({ kind: z.literal("person"), personId: z.string() }),
]);
export type Source = z.infer<typeof sourceSchema>;
export type DataSource = Extract<Source, { kind: "data" }>;

export const labelSchema = z.array(sourceSchema);
/** What a piece of content was derived from. Its scopes hold values, so a label is as secret as its content. */
export type Label = Source[];

/** Some fields of a dataset, over a scope: what one grant holds. */
export interface Slice {
  datasetId: string;
  fieldIds: readonly string[];
  scope: Scope;
}

/** All that one reader may see at one moment. */
export interface Clearance {
  personId: string;
  roomIds: ReadonlySet<string>;
  slices: readonly Slice[];
}

function subjectOf(source: Source): string {
  if (source.kind === "data") return JSON.stringify([source.datasetId, source.fieldId]);
  return source.kind === "room" ? `room ${source.roomId}` : `person ${source.personId}`;
}

function implies(wider: Source, narrower: Source): boolean {
  return wider.kind !== "data" || narrower.kind !== "data" || scopeWithin(narrower.scope, wider.scope);
}

/** The union of the labels, less each source that a wider one already stands for. */
export function join(...labels: Label[]): Label {
  const bySubject = new Map<string, Source[]>();
  for (const source of labels.flat()) {
    const kept = bySubject.get(subjectOf(source)) ?? [];
    if (kept.some((other) => implies(other, source))) continue;
    bySubject.set(subjectOf(source), [...kept.filter((other) => !implies(source, other)), source]);
  }
  return [...bySubject.values()].flat();
}

export function slicesHold(slices: readonly Slice[], { datasetId, fieldId, scope }: DataSource): boolean {
  const holding = slices.filter(
    (slice) => slice.datasetId === datasetId && (fieldId === null || slice.fieldIds.includes(fieldId)),
  );
  return scopeWithinAny(
    scope,
    holding.map((slice) => slice.scope),
  );
}

/** The sources that the reader is not shown to hold. When containment cannot be shown, a source is missing. */
export function uncovered(reader: Clearance, label: Label): Source[] {
  return label.filter((source) => {
    if (source.kind === "data") return !slicesHold(reader.slices, source);
    return source.kind === "room" ? !reader.roomIds.has(source.roomId) : reader.personId !== source.personId;
  });
}

export function covers(reader: Clearance, label: Label): boolean {
  return uncovered(reader, label).length === 0;
}

export function dataSources(label: Label): DataSource[] {
  return label.filter((source) => source.kind === "data");
}

/** Content with such a label may go into the room's shared document as ordinary text. */
export function isJustRoom(label: Label, roomId: string): boolean {
  return label.every((source) => source.kind === "room" && source.roomId === roomId);
}
