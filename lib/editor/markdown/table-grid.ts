import type { JSONContent } from "@tiptap/core";
import { numberAttribute } from "./exported-blocks";

export const SPAN_RANGE: [number, number] = [1, 100];

/** The rows of a table, with a gap wherever a merged cell reaches. The first is as long as the longest. */
export function tableGrid({ content: rows = [] }: JSONContent): (JSONContent | undefined)[][] {
  /** For each column, the first row that no cell from above reaches. */
  const freeFrom: number[] = [];
  const grid = rows.map(({ content = [] }, row) => {
    const cells: (JSONContent | undefined)[] = [];
    for (const cell of content) {
      while ((freeFrom[cells.length] ?? 0) > row) cells.push(undefined);
      for (let across = 0; across < numberAttribute(cell, "colspan", SPAN_RANGE); across += 1) {
        freeFrom[cells.length] = row + numberAttribute(cell, "rowspan", SPAN_RANGE);
        cells.push(across === 0 ? cell : undefined);
      }
    }
    return cells;
  });
  const [head = []] = grid;
  while (head.length < freeFrom.length) head.push(undefined);
  return grid;
}
