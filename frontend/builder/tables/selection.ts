/** Works out which cells of a sheet are selected, and where a key moves to. */
import type { Place, SheetModel } from "./sheet-model";

/** From the cell that takes typing to the opposite corner. */
export interface Selection {
  active: Place;
  end: Place;
}

export function clamped({ row, column }: Place, model: SheetModel): Place {
  const within = (at: number, count: number) => Math.max(Math.min(at, count - 1), 0);
  return { row: within(row, model.rowCount), column: within(column, model.columnCount) };
}

export function topLeft({ active, end }: Selection): Place {
  return { row: Math.min(active.row, end.row), column: Math.min(active.column, end.column) };
}

export function includes({ active, end }: Selection, { row, column }: Place): boolean {
  return (
    (row - active.row) * (row - end.row) <= 0 &&
    (column - active.column) * (column - end.column) <= 0
  );
}

/** Row by row. */
export function placesIn(selection: Selection): Place[][] {
  const { active, end } = selection;
  const start = topLeft(selection);
  return Array.from({ length: Math.abs(active.row - end.row) + 1 }, (_, row) =>
    Array.from({ length: Math.abs(active.column - end.column) + 1 }, (_, column) => ({
      row: start.row + row,
      column: start.column + column,
    })),
  );
}

const PAGE_ROWS = 12;

/** Where a key leads from a cell, if it is one that moves. */
export function destination(event: KeyboardEvent, { row, column }: Place): Place | undefined {
  const isFar = event.ctrlKey || event.metaKey;
  const step = isFar ? Infinity : 1;
  const back = event.shiftKey ? -1 : 1;
  return {
    ArrowUp: { row: row - step, column },
    ArrowDown: { row: row + step, column },
    ArrowLeft: { row, column: column - step },
    ArrowRight: { row, column: column + step },
    PageUp: { row: row - PAGE_ROWS, column },
    PageDown: { row: row + PAGE_ROWS, column },
    Home: { row: isFar ? 0 : row, column: 0 },
    End: { row: isFar ? Infinity : row, column: Infinity },
    Enter: { row: row + back, column },
    Tab: { row, column: column + back },
  }[event.key];
}
