import pg from "pg";
import { listNames } from "@/lib/data/field-names";
import { CarrelError } from "@/lib/errors";
import { columnSql } from "../dataset-table";
import type { SourcePlan } from "../query/plan-query";
import { holdShape, relationSql } from "./catalog";
import { readingOf } from "./column-types";
import type { OutsideTable } from "./outside-table";

/**
 * The outside table, as one with the plan's fields and no others, under their ids. Refuses when a field's column is no
 * longer the one that its grants were signed for.
 */
export async function liveTableSql(
  client: pg.Client,
  { dataset, parts }: SourcePlan<unknown>,
  { relation, oid, links }: OutsideTable,
): Promise<string> {
  const changed = (what: string): CarrelError =>
    new CarrelError("conflict", `${what} Its owner, ${dataset.owner.name}, can refresh its fields.`);
  const shape = await holdShape(client, relation);
  if (shape.oid !== oid) throw changed(`The table behind "${dataset.name}" was dropped and made anew.`);

  const used = new Set(parts.flatMap(({ fieldIds }) => fieldIds));
  const columns = dataset.fields
    .filter(({ id }) => used.has(id))
    .map((field) => {
      const link = links.find(({ fieldId }) => fieldId === field.id);
      const column = shape.columns.find(({ name, number }) => name === link?.name && number === link.number);
      const reading = column?.isReadable ? readingOf(column.baseType) : undefined;
      const sql = column && reading?.type === field.type && reading.sql(pg.escapeIdentifier(column.name));
      return { ...field, sql };
    });
  const broken = columns.filter(({ sql }) => !sql);
  if (broken.length > 0) {
    const verb = broken.length === 1 ? "was" : "were";
    throw changed(
      `${listNames(broken)} ${verb} dropped, renamed, retyped or closed in the table behind "${dataset.name}".`,
    );
  }
  return `(SELECT ${columns.map(({ id, sql }) => `${sql} AS ${columnSql(id)}`).join(", ")} FROM ${relationSql(relation)})`;
}
