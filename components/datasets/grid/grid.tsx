import { useVirtualizer } from "@tanstack/react-virtual";
import { clsx } from "clsx";
import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { RowView, Sort } from "@/lib/data/row-view";
import { isNumeric } from "@/lib/data/values";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { hiddenCell, missingCell } from "../../ui/data-table";
import { formatCell } from "../../ui/format-cell";
import { counted, type DatasetField } from "../dataset";
import { type Look, lookOf, widenLooks } from "./column-look";
import { FieldHeading, nextSort } from "./field-heading";
import { type Cursor, HEAD, moveCursor, within } from "./move-cursor";
import { bodyHeight, ROW_HEIGHT, rowWindow, scrollTopFor } from "./row-window";
import { MASKED, useCells } from "./use-cells";

const HEAD_HEIGHT = 36;
/** More than the widest column shows. The rest of a longer cell is under the grid, once the cursor is on it. */
const DRAWN_CHARACTERS = 100;
const LONG_CELL = /\n|.{21}/;

const loading = (
  <span className="block animate-late">
    <span className="mt-2.5 block h-3 rounded bg-hover" />
  </span>
);

interface Props {
  view: RowView;
  fields: readonly DatasetField[];
  total: number;
  grantIds: string[];
  isLive: boolean;
  onSort: (sort: Sort | undefined) => void;
}

/** Draws only the cells in sight. The focus stays on the grid, since the cell under the cursor may not be drawn. */
export function Grid(props: Props): ReactNode {
  const { view, fields, total, onSort } = props;
  const cursorId = useId();
  const scroller = useRef<HTMLTableElement>(null);
  const [scroll, setScroll] = useState({ scrollTop: 0, height: 0 });
  const [looks, setLooks] = useState<ReadonlyMap<string, Look>>(new Map());
  const [chosen, setCursor] = useState<Cursor>({ row: HEAD, column: 0 });
  const size = { rows: total, columns: fields.length };
  const cursor = within(chosen, size);

  const across = useVirtualizer({
    horizontal: true,
    count: fields.length,
    overscan: 2,
    getScrollElement: () => scroller.current,
    estimateSize(index) {
      const field = fields[index];
      return field ? (looks.get(field.name) ?? lookOf(field, [])).width : 0;
    },
  });
  useLayoutEffect(() => across.measure(), [across, looks, fields]);
  const columns = across.getVirtualItems().flatMap((item) => {
    const field = fields[item.index];
    return field ? { ...item, field } : [];
  });

  const readScroll = ({ scrollTop, clientHeight }: Element): void =>
    setScroll({ scrollTop, height: clientHeight - HEAD_HEIGHT });
  useLayoutEffect(() => {
    const observer = new ResizeObserver((entries) => entries.forEach(({ target }) => readScroll(target)));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  const viewKey = JSON.stringify(view);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
    setCursor(({ column }) => ({ row: HEAD, column }));
  }, [viewKey]);

  const { seen, drawn, top } = rowWindow({ total, ...scroll });
  const rows = Array.from({ length: drawn[1] - drawn[0] }, (_, at) => drawn[0] + at);
  const cells = useCells(props, drawn, [columns[0]?.index ?? 0, (columns.at(-1)?.index ?? 0) + 1]);
  const widened = widenLooks(looks, cells.looks);
  if (widened !== looks) setLooks(widened);

  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const pageRows = Math.max(1, seen[1] - seen[0] - 1);
    const moved = event.altKey ? undefined : moveCursor(cursor, event.key, event.ctrlKey || event.metaKey, pageRows);
    const field = fields[cursor.column];
    if (moved) {
      const next = within(moved, size);
      const { scrollTop } = event.currentTarget;
      setCursor(next);
      across.scrollToIndex(next.column);
      event.currentTarget.scrollTo({ top: scrollTopFor({ total, ...scroll, scrollTop }, Math.max(0, next.row)) });
    } else if (field && cursor.row === HEAD && (event.key === "Enter" || event.key === " ")) {
      onSort(nextSort(field.name, view.sort));
    } else return;
    event.preventDefault();
  };

  const place = (row: number, { index, start, size: width }: (typeof columns)[number]): ComponentProps<"td"> => ({
    "aria-colindex": index + 1,
    id: row === cursor.row && index === cursor.column ? cursorId : undefined,
    style: { left: start, width },
    className: clsx(
      "absolute inset-y-0 border-r p-0",
      row === cursor.row && index === cursor.column && "-outline-offset-2 outline-accent group-focus:outline-2",
    ),
    onPointerDown: () => setCursor({ row, column: index }),
  });
  const content = (row: number, { index, field }: (typeof columns)[number]): ReactNode => {
    const cell = cells.cellAt(row, index);
    if (cell === undefined) return loading;
    if (cell === null) return missingCell;
    if (cell === MASKED) return hiddenCell;
    const text = formatCell(cell, field.type, looks.get(field.name));
    return text.length > DRAWN_CHARACTERS ? `${text.slice(0, DRAWN_CHARACTERS)}…` : text;
  };
  const underCursor = cursor.row === HEAD ? undefined : cells.cellAt(cursor.row, cursor.column);
  const cursorText = underCursor === MASKED ? "" : String(underCursor ?? "");
  const isCursorDrawn =
    (cursor.row === HEAD || rows.includes(cursor.row)) && columns.some(({ index }) => index === cursor.column);
  const width = across.getTotalSize();

  return (
    <div className="flex flex-col gap-2 text-[13px]">
      {cells.failure && (
        <Callout
          tone="danger"
          action={
            <Button size="sm" onClick={cells.failure.retry}>
              Try again
            </Button>
          }
        >
          {cells.failure.message}
        </Callout>
      )}
      <p className="text-muted tabular-nums">
        {seen[1] - seen[0] < total &&
          seen[1] > seen[0] &&
          `${(seen[0] + 1).toLocaleString("en")}–${seen[1].toLocaleString("en")} of `}
        <span role="status">{total === 0 && view.where?.length ? "No row matches" : counted(total, "row")}</span>
      </p>
      <table
        ref={scroller}
        role="grid"
        tabIndex={0}
        aria-label={`Rows of ${view.from}`}
        aria-readonly
        aria-rowcount={total + 1}
        aria-colcount={fields.length}
        aria-activedescendant={isCursorDrawn ? cursorId : undefined}
        className="group card block max-h-[max(20rem,100dvh-23rem)] w-full overflow-auto overscroll-x-contain tabular-nums [overflow-anchor:none] focus-visible:border-accent focus-visible:outline-none"
        onScroll={(event) => readScroll(event.currentTarget)}
        onKeyDown={onKeyDown}
        onFocus={(event) => event.currentTarget.focus({ preventScroll: true })}
        onCopy={(event) => {
          if (!cursorText || getSelection()?.isCollapsed === false) return;
          event.clipboardData.setData("text/plain", cursorText);
          event.preventDefault();
        }}
      >
        <thead role="rowgroup" className="sticky top-0 z-10 block min-w-full" style={{ width }}>
          <tr
            role="row"
            aria-rowindex={1}
            className="relative block border-b bg-subtle text-muted *:font-medium"
            style={{ height: HEAD_HEIGHT }}
          >
            {columns.map((column) => (
              <th
                key={column.field.id}
                role="columnheader"
                aria-sort={
                  view.sort?.field === column.field.name ? (view.sort.desc ? "descending" : "ascending") : undefined
                }
                {...place(HEAD, column)}
              >
                <FieldHeading field={column.field} sort={view.sort} onSort={onSort} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody
          role="rowgroup"
          className="relative block min-w-full overflow-clip"
          style={{ width, height: bodyHeight(total) }}
        >
          {rows.map((row, at) => (
            <tr
              key={row}
              role="row"
              aria-rowindex={row + 2}
              className={clsx("absolute inset-x-0 block hover:bg-hover", row < total - 1 && "border-b")}
              style={{ top: top + at * ROW_HEIGHT, height: ROW_HEIGHT }}
            >
              {columns.map((column) => (
                <td key={column.field.id} role="gridcell" {...place(row, column)}>
                  <div className={clsx("truncate px-4 leading-[31px]", isNumeric(column.field.type) && "text-right")}>
                    {content(row, column)}
                  </div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {LONG_CELL.test(cursorText) && (
        <div
          role="group"
          tabIndex={0}
          aria-label="The whole cell"
          className="max-h-40 overflow-y-auto rounded-lg bg-subtle px-4 py-2 whitespace-pre-wrap wrap-anywhere"
        >
          {cursorText}
        </div>
      )}
    </div>
  );
}
