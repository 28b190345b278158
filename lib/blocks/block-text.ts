import type { BlockContent } from "./block-content";

/** What a search finds in a block: its text, less Markdown's marks, and its table, a row to a line. */
export function blockText({ text, table }: BlockContent): string {
  const words = text.replace(/\\(\p{P}|\p{S})|[*`]+|^#+ /gmu, "$1");
  const rows = table ? [table.columns.map(({ name }) => name), ...table.rows] : [];
  return [words, ...rows.map((row) => row.filter((cell) => cell !== null).join(" · "))].join("\n");
}
