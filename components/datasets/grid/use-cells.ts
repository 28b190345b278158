import { useQueries } from "@tanstack/react-query";
import { pageQuery, type RowView } from "@/lib/data/row-view";
import { MAX_FIELDS } from "@/lib/data/table-preview";
import type { Cell, Column } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { CELLS_KEY } from "../../api/query-client";
import { useTRPCClient } from "../../api/trpc";
import { useSettled } from "../../ui/use-settled";
import { type Look, lookOf } from "./column-look";

const TILE_ROWS = 100;
const TILE_FIELDS = 40;
const ROWS_AHEAD = 30;
/** Dragging the scroll bar passes thousands of tiles, and only the one where it rests is wanted. */
const SCROLL_PAUSE_MS = 60;

export const MASKED = Symbol("masked");
export type GridCell = Cell | typeof MASKED;

/** By field name. A field that was withheld is missing. */
type Tile = Map<string, { cells: GridCell[]; look: Look }>;

async function fetchTile(
  client: ReturnType<typeof useTRPCClient>,
  view: RowView,
  { fields, offset, signal }: { fields: readonly Column[]; offset: number; signal: AbortSignal },
): Promise<Tile> {
  const select = fields.map(({ name }) => name);
  const found = new Map<string, GridCell[]>();
  // A result can be cut short by its size.
  for (let taken = 0, hasMore = true; hasMore && taken < TILE_ROWS;) {
    const query = pageQuery(view, { select, limit: TILE_ROWS - taken, offset: offset + taken });
    const page = await client.datasets.query.query(query, { signal });
    if (page.hasMore && page.rows.length === 0) {
      throw new CarrelError("too_large", `Row ${offset + taken + 1} is too large to show.`);
    }
    const masked = new Set(page.masked.map(String));
    page.columns.forEach(({ name }, column) => {
      const cells = page.rows.map((row, at) => (masked.has(`${at},${column}`) ? MASKED : (row[column] ?? null)));
      found.set(name, [...(found.get(name) ?? []), ...cells]);
    });
    taken += page.rows.length;
    hasMore = page.hasMore;
  }
  return new Map(
    fields.flatMap((field) => {
      const cells = found.get(field.name);
      const shown = cells?.filter((cell) => cell !== MASKED) ?? [];
      return cells ? [[field.name, { cells, look: lookOf(field, shown) }] as const] : [];
    }),
  );
}

function tilesOver([start, end]: readonly [number, number], size: number): number[] {
  const first = Math.floor(Math.max(0, start) / size);
  return Array.from({ length: Math.max(0, Math.ceil(end / size) - first) }, (_, at) => first + at);
}

interface Cells {
  /** Undefined until it has come. */
  cellAt: (row: number, column: number) => GridCell | undefined;
  looks: (readonly [string, Look])[];
  failure: { message: string; retry: () => void } | undefined;
}

/** The cells around the given rows and columns. None is kept once it is out of reach, or under other grants. */
export function useCells(
  {
    view,
    fields,
    total,
    grantIds,
    isLive,
  }: { view: RowView; fields: readonly Column[]; total: number; grantIds: string[]; isLive: boolean },
  [start, end]: readonly [number, number],
  columns: readonly [number, number],
): Cells {
  const client = useTRPCClient();
  // A live dataset's rows are ordered by the fields asked for, so tiles side by side would not line up.
  const tileFields = isLive ? MAX_FIELDS : TILE_FIELDS;
  const down = useSettled(
    tilesOver([start - ROWS_AHEAD, Math.min(total, end + ROWS_AHEAD)], TILE_ROWS),
    SCROLL_PAUSE_MS,
  );
  const across = useSettled(tilesOver(columns, tileFields), SCROLL_PAUSE_MS).filter(
    (x) => x * tileFields < fields.length,
  );
  const results = useQueries({
    queries: down.flatMap((y) =>
      across.map((x) => {
        const place = { fields: fields.slice(x * tileFields, (x + 1) * tileFields), offset: y * TILE_ROWS };
        return {
          queryKey: [CELLS_KEY, grantIds, view, place],
          queryFn: ({ signal }: { signal: AbortSignal }) => fetchTile(client, view, { ...place, signal }),
          gcTime: 0,
          staleTime: Infinity,
        };
      }),
    ),
  });
  const failed = results.filter(({ error }) => error);
  const message = failed[0]?.error?.message;
  return {
    cellAt(row, column) {
      const [y, x] = [down.indexOf(Math.floor(row / TILE_ROWS)), across.indexOf(Math.floor(column / tileFields))];
      const tile = y < 0 || x < 0 ? undefined : results[y * across.length + x]?.data;
      const own = tile?.get(fields[column]?.name ?? "");
      return tile && (own ? own.cells[row % TILE_ROWS] : MASKED);
    },
    looks: results.flatMap(({ data }) => [...(data ?? [])].map(([name, { look }]) => [name, look] as const)),
    failure:
      message === undefined ? undefined : { message, retry: () => failed.forEach((each) => void each.refetch()) },
  };
}
