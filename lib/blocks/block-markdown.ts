import { listNames } from "../data/field-names";
import type { Cell } from "../data/values";
import type { BlockContent, Notice } from "./block-content";
import type { BlockView, SourceView } from "./block-view";

/** Text that stays text, on one line. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]<>|~#]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
    .replace(/\s*[\r\n]\s*/g, " ");
}

export function describeNotice({ kind, dataset, fields }: Notice): string {
  const names = listNames(fields);
  if (kind === "rows_limited") return `This covers only the rows of "${dataset}" that the asker's grants reach.`;
  const verb = fields.length === 1 ? "is" : "are";
  return kind === "locked"
    ? `${names} in "${dataset}" ${verb} locked, and withheld.`
    : `${names} in "${dataset}" ${verb} withheld.`;
}

export function tableMarkdown({ columns, rows, masked, hasMore }: NonNullable<BlockContent["table"]>): string {
  const hidden = new Set(masked.map(String));
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const show = (cell: Cell, at: [number, number]): string =>
    hidden.has(String(at)) ? "(hidden)" : escapeMarkdown(String(cell ?? ""));
  const lines = [
    line(columns.map(({ name }) => escapeMarkdown(name))),
    line(columns.map(() => "---")),
    ...rows.map((row, r) => line(row.map((cell, c) => show(cell, [r, c])))),
  ];
  return [...lines, ...(hasMore ? ["", `Only the first ${rows.length} rows are shown.`] : [])].join("\n");
}

const UNFINISHED: Partial<Record<BlockContent["status"], string>> = {
  queued: "The agent is still working.",
  running: "The agent is still working.",
  waiting: "The agent is waiting.",
  cancelled: "The run was cancelled.",
};

/** All that a cleared reader sees of an answer, less its tool steps. */
export function contentMarkdown({ status, text, table, notices, remarks: noted = [], error }: BlockContent): string {
  const remarks = [...notices.map(describeNotice), ...noted, error ?? UNFINISHED[status] ?? ""].filter(Boolean);
  const parts = [
    text,
    table?.columns.length ? tableMarkdown(table) : "",
    ...remarks.map((remark) => `*${escapeMarkdown(remark)}*`),
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function describeSource({ dataset, fields, owner }: SourceView): string {
  return `${fields.length > 0 ? listNames(fields) : "the rows"} in "${dataset}", owned by ${owner}`;
}

/** Stands in for a block's content. It holds only what every reader of the room may know. */
export function placeholderMarkdown(view: BlockView | undefined): string {
  const sources = view?.sources.length ? ` It draws on ${view.sources.map(describeSource).join("; ")}.` : "";
  return `> ${escapeMarkdown(`Sealed block${view ? ` by ${view.byline.agent} for ${view.byline.personName}` : ""}.${sources}`)}`;
}
