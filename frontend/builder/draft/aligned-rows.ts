/** Lines up three versions of a table, so that a merge compares the same cells with each other. */
import { keyColumns } from "./queries";
import { same } from "./same";
import type { Row, Table } from "./types";

type Rows = Map<string, Row>;

/** A size that was changed, by its grid, its column and the size that it was. */
type Moves = Map<string, Row["cells"][string]>;

/** Whether two versions have the same rows in the same order, but for their prices. */
export function hasSameKeys(one: Table, other: Table): boolean {
  const columns = [...keyColumns(one), ...keyColumns(other)];
  const isSame = (row: Row, twin?: Row) =>
    row === twin ||
    (row.id === twin?.id && columns.every(({ id }) => row.cells[id] === twin.cells[id]));
  return (
    one.tableRows === other.tableRows ||
    (one.tableRows.length === other.tableRows.length &&
      one.tableRows.every((row, at) => isSame(row, other.tableRows[at])))
  );
}

/** Two versions of a table, each without the rows that the other has too. */
export function differingRows(one: Table, other: Table): [Table, Table] {
  if (!same(one.tableColumns, other.tableColumns)) return [one, other];
  const without = (table: Table, { tableRows: others }: Table): Table => {
    const displaced = (rows: Row[], twins: Row[]) =>
      rows.filter((row, at) => !same(row, twins[at]));
    const twins = byId(displaced(others, table.tableRows));
    const tableRows = displaced(table.tableRows, others).filter(
      (it) => !same(it, twins.get(it.id)),
    );
    return { ...table, tableRows };
  };
  return [without(one, other), without(other, one)];
}

/** Each version's rows by id, with the sizes that either side changed already changed in all. */
export function alignedRows(
  base: Table | undefined,
  mine: Table,
  theirs: Table,
): [Rows, Rows, Rows] {
  const ids = (type: string) =>
    theirs.tableColumns.filter((column) => column.type === type).map(({ id }) => id);
  const [options, sizes] = [ids("option-ref"), ids("variable-ref")];
  const keyOf = (row: Row, ...more: string[]) =>
    JSON.stringify([more, [...options, ...more].map((id) => row.cells[id] || "*")]);
  const before = base?.tableRows ?? [];

  const movesIn = (rows: Row[]): Moves => {
    const [now, moves, kept]: [Rows, Moves, Set<string>] = [byId(rows), new Map(), new Set()];
    for (const row of before) {
      const { cells } = now.get(row.id) ?? {};
      for (const id of cells ? sizes : []) {
        if (cells?.[id] === row.cells[id]) kept.add(keyOf(row, id));
        else moves.set(keyOf(row, id), cells?.[id]);
      }
    }
    return without(moves, kept);
  };
  const moved = (rows: Row[], moves: Moves) =>
    rows.map((row) => {
      const own = moves.size ? sizes.filter((id) => moves.has(keyOf(row, id))) : [];
      const cells = Object.fromEntries(own.map((id) => [id, moves.get(keyOf(row, id))]));
      return own.length ? { ...row, cells: { ...row.cells, ...cells } } : row;
    });

  // A size that both changed is left for the merge to compare.
  const [myMoves, theirMoves] = [movesIn(mine.tableRows), movesIn(theirs.tableRows)];
  const [onlyMine, onlyTheirs] = [without(myMoves, theirMoves), without(theirMoves, myMoves)];
  const others = moved(theirs.tableRows, onlyMine);
  const cellOf = (row: Row) => keyOf(row, ...sizes);
  return [
    withIdsOf(moved(before, new Map([...onlyMine, ...onlyTheirs])), others, cellOf),
    withIdsOf(moved(mine.tableRows, onlyTheirs), others, cellOf),
    byId(others),
  ];
}

function byId(rows: Row[]): Rows {
  return new Map(rows.map((row) => [row.id, row]));
}

function without(moves: Moves, keys: { has(key: string): boolean }): Moves {
  return new Map([...moves].filter(([key]) => !keys.has(key)));
}

/** Rows that two sides made apart are one row if they are the same cell. It takes the other's id. */
function withIdsOf(rows: Row[], others: Row[], cellOf: (row: Row) => string): Rows {
  const [own, other] = [byId(rows), byId(others)];
  const twins = new Map(others.filter(({ id }) => !own.has(id)).map((it) => [cellOf(it), it.id]));
  return byId(
    rows.map((row) => {
      const id = other.has(row.id) ? undefined : twins.get(cellOf(row));
      if (id) twins.delete(cellOf(row));
      return id ? { ...row, id } : row;
    }),
  );
}
