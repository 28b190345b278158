import type { Cell, Column } from "@/lib/data/values";
import { columnFormat, formatCell } from "../../ui/format-cell";

/** A digit's width. Capitals and East Asian characters take more. */
const CHARACTER_PX = 8.5;
const PADDING_PX = 34;
/** For the sort arrow and the lock beside a name. */
const ICONS_PX = 18;
const WIDTH_PX = { least: 96, most: 320 };

export interface Look {
  width: number;
  places: number;
  grouped: boolean;
}

function textWidth(text: string): number {
  const start = text.slice(0, WIDTH_PX.most / CHARACTER_PX);
  const count = (kind: RegExp): number => start.match(kind)?.length ?? 0;
  return CHARACTER_PX * (start.length + 0.2 * count(/\p{Lu}/gu) + 0.6 * count(/[\u2e80-\u{10ffff}]/gu));
}

export function lookOf({ name, type }: Column, cells: readonly Cell[]): Look {
  const format = columnFormat(name, cells);
  const longest = Math.max(0, ...cells.map((cell) => (cell === null ? 0 : textWidth(formatCell(cell, type, format)))));
  const wanted = PADDING_PX + Math.max(longest, textWidth(name) + ICONS_PX);
  return { ...format, width: Math.round(Math.min(WIDTH_PX.most, Math.max(WIDTH_PX.least, wanted))) };
}

/** Looks only grow as more cells are seen, so that columns do not jitter. Returns `known` itself when none grew. */
export function widenLooks(
  known: ReadonlyMap<string, Look>,
  seen: readonly (readonly [string, Look])[],
): ReadonlyMap<string, Look> {
  let grown: Map<string, Look> | undefined;
  for (const [name, { width, places, grouped }] of seen) {
    const old = (grown ?? known).get(name);
    if (old && width <= old.width && places <= old.places && (old.grouped || !grouped)) continue;
    grown ??= new Map(known);
    grown.set(name, {
      width: Math.max(width, old?.width ?? 0),
      places: Math.max(places, old?.places ?? 0),
      grouped: grouped || old?.grouped === true,
    });
  }
  return grown ?? known;
}
