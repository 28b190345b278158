import { randomBytes } from "node:crypto";
import pg from "pg";
import type { FieldType } from "@/lib/data/values";

/** Numbers the rows in the file's order. */
export const ROW_COLUMN = "row_number";

const LIVE_PREFIX = "live_";

export const sqlTypes: Record<FieldType, string> = {
  text: "text",
  integer: "bigint",
  decimal: "numeric",
  boolean: "boolean",
  date: "date",
  timestamp: "timestamptz",
};

/** Tables and columns have generated names, so that no name of a user's is ever part of a statement. */
export function newTableName(): string {
  return `t_${randomBytes(16).toString("hex")}`;
}

/** A live dataset has no table here, and the name that it has in place of one says so. */
export function newLiveName(): string {
  return `${LIVE_PREFIX}${randomBytes(16).toString("hex")}`;
}

export function isLive({ tableName }: { tableName: string }): boolean {
  return tableName.startsWith(LIVE_PREFIX);
}

export function tableSql(tableName: string): string {
  return `datasets.${pg.escapeIdentifier(tableName)}`;
}

export function columnSql(fieldId: string): string {
  return pg.escapeIdentifier(fieldId);
}
