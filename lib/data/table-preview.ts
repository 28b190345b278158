import { z } from "zod";
import { CarrelError, type ErrorCode } from "../errors";
import { cellSchema, columnSchema, fieldTypeSchema } from "./values";

export const MAX_FILE_BYTES = 1024 * 1024 * 1024;
export const MAX_WORKBOOK_BYTES = 100 * 1024 * 1024;
export const MAX_UNPACKED_BYTES = 500 * 1024 * 1024;
export const MAX_SHEET_CELLS = 10_000_000;
export const MAX_FIELDS = 1000;
export const MAX_NAME_CHARS = 300;
export const MAX_ROW_CHARS = 16_000_000;
export const PREVIEW_ROWS = 50;

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new CarrelError("too_large", `"${name}" is over the limit of ${MAX_FILE_BYTES / 1024 ** 3} GB for a file.`);
}

/** The owner's corrections to what was detected, and their answers to the preview's questions. */
export const importOptionsSchema = z.strictObject({
  sheet: z.string().min(1).max(300).optional(),
  encoding: z.string().min(1).max(50).optional(),
  separator: z
    .string()
    .regex(/^[^"\r\n]$/, "A separator is one character, other than a quotation mark or a line end")
    .optional(),
  /** The record that names the columns, counted from 1. With 0, every record is data. */
  headerRow: z.int().min(0).optional(),
  dateOrder: z.enum(["dmy", "mdy"]).optional(),
  decimalMark: z.enum([".", ","]).optional(),
  /** Keep all notes and totals below the data as rows, or drop a doubtful total too. */
  footer: z.enum(["keep", "drop"]).optional(),
  /** `index` counts the preview's columns from 0. */
  columns: z
    .array(
      z.strictObject({
        index: z.int().min(0),
        name: z.string().min(1).max(MAX_NAME_CHARS).optional(),
        type: fieldTypeSchema.optional(),
      }),
    )
    .max(MAX_FIELDS)
    .optional(),
});
export type ImportOptions = z.infer<typeof importOptionsSchema>;

/** To answer, read the file again with `option` set to the `value` of one choice. */
export const importQuestionSchema = z.object({
  option: z.enum(["dateOrder", "decimalMark", "encoding", "footer"]),
  text: z.string(),
  choices: z.array(z.object({ value: z.string(), label: z.string() })),
});
export type ImportQuestion = z.infer<typeof importQuestionSchema>;

export const tablePreviewSchema = z.object({
  columns: z.array(columnSchema.extend({ suggestLock: z.boolean() })),
  rowCount: z.int(),
  rows: z.array(z.array(cellSchema)),
  /** All that was set aside or assumed, and the text of each open question. */
  warnings: z.array(z.string()),
  questions: z.array(importQuestionSchema),
  /** Holds just the options that apply to the file's format. */
  detected: z.object({ sheet: z.string(), encoding: z.string(), separator: z.string(), headerRow: z.int() }).partial(),
  /** What the `sheet` option may be. */
  sheets: z.array(z.string()),
});
export type TablePreview = z.infer<typeof tablePreviewSchema>;

export type LayoutOption = keyof TablePreview["detected"];

/** A refusal to read a file. There is no preview to say which options apply, so it names those that might get past it. */
export class LayoutError extends CarrelError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly remedies: readonly LayoutOption[],
  ) {
    super(code, message);
  }
}

/** Any of these can make a file's text fall into the wrong rows and cells. */
export const SPLITTING_OPTIONS = ["headerRow", "separator", "encoding"] as const;
