/** The row of the field names. */
export const HEAD = -1;

export interface Cursor {
  row: number;
  column: number;
}

export function within({ row, column }: Cursor, size: { rows: number; columns: number }): Cursor {
  return { row: Math.max(HEAD, Math.min(row, size.rows - 1)), column: Math.max(0, Math.min(column, size.columns - 1)) };
}

/** Where a key leads, perhaps past an edge. With Ctrl or Cmd it goes all the way. Undefined for any other key. */
export function moveCursor({ row, column }: Cursor, key: string, far: boolean, pageRows: number): Cursor | undefined {
  const step = far ? Infinity : 1;
  const moves: Record<string, Cursor> = {
    ArrowUp: { row: row - step, column },
    ArrowDown: { row: row + step, column },
    ArrowLeft: { row, column: column - step },
    ArrowRight: { row, column: column + step },
    PageUp: { row: row - pageRows, column },
    PageDown: { row: row + pageRows, column },
    Home: { row: far ? 0 : row, column: 0 },
    End: { row: far ? Infinity : row, column: Infinity },
  };
  return moves[key];
}
