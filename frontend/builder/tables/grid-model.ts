/** Shows a table's rows for one choice as a grid, whose first row and column are its two sizes. */
import Big from "big.js";
import type { Decimal } from "../../shared/json";
import { hasSameKeys } from "../draft/aligned-rows";
import type { Draft } from "../draft/Draft";
import { variableOf } from "../draft/queries";
import { type Column, newId, type Row, type Table } from "../draft/types";
import { counted } from "../text";
import { editableNumber, InputError, typedNumber } from "../typed-numbers";
import { toast } from "../ui/toasts";
import { isEmptyPrice, withPriceText } from "./prices";
import type { Cell, Edit, Place, SheetModel } from "./sheet-model";
import { inCell, priceCell } from "./sheet-model";

/** The sizes across, and the sizes down. */
export type Axes = [Decimal[], Decimal[]];

export function sizeColumns(table: Table): [Column, Column] | null {
  const [across, down, ...more] = table.tableColumns.filter(
    (column) => column.type === "variable-ref",
  );
  if (!across || !down || more.length) return null;
  const hasSize = (row: Row, column: Column) => (row.cells[column.id] || "*") !== "*";
  return table.tableRows.every((row) => hasSize(row, across) && hasSize(row, down))
    ? [across, down]
    : null;
}

/** 600 and 600.0 are one size. */
const tidy = (size: string | null | undefined) =>
  /^\d+$/.test(size ?? "") ? String(size) : new Big(size || 0).toFixed();

function axesOf(rows: Row[], columns: [Column, Column]): Axes {
  const sizes = ({ id }: Column) =>
    [...new Set([...new Set(rows.map((row) => row.cells[id]))].map(tidy))].sort((a, b) =>
      new Big(a).cmp(b),
    );
  return [sizes(columns[0]), sizes(columns[1])];
}

interface Options {
  columns: [Column, Column];
  /** The option cells that this grid's rows share. */
  choices: Row["cells"];
  /** The sizes typed while the grid has no rows to hold them. Without any, it has the first grid's. */
  emptyAxes: Axes | null;
  onEmptyAxes(axes: Axes): void;
  /** Takes over a pasted grid whose corner says more than the two sizes' own names. */
  onImport(cells: string[][]): void;
}

function rowsFor(table: Table, choices: Row["cells"]): Row[] {
  const entries = Object.entries(choices);
  return table.tableRows.filter((row) =>
    entries.every(([id, value]) => (row.cells[id] || "*") === value),
  );
}

interface Layout {
  axes: Axes;
  /** By its two sizes, the position of each of the grid's rows in the table. */
  positions: Map<string, number>;
}

let lastLayout: { table: Table; grid: string; layout: Layout } | undefined;

/** Where a grid's rows are. It is kept while only prices change, as a grid may have 200,000. */
function layoutOf(table: Table, columns: [Column, Column], choices: Row["cells"]): Layout {
  const grid = JSON.stringify([columns.map(({ id }) => id), choices]);
  if (lastLayout?.grid === grid && hasSameKeys(lastLayout.table, table)) {
    lastLayout.table = table;
    return lastLayout.layout;
  }
  const own = new Set(rowsFor(table, choices));
  const positions = new Map<string, number>();
  table.tableRows.forEach((row, at) => {
    if (own.has(row)) positions.set(columns.map(({ id }) => tidy(row.cells[id])).join(" "), at);
  });
  lastLayout = { table, grid, layout: { axes: axesOf([...own], columns), positions } };
  return lastLayout.layout;
}

function firstGridAxes(table: Table, columns: [Column, Column], choices: Row["cells"]): Axes {
  const first = Object.keys(choices).map((id) => [id, table.tableRows[0]?.cells[id] || "*"]);
  return axesOf(rowsFor(table, Object.fromEntries(first)), columns);
}

export function gridModel(
  draft: Draft,
  table: Table,
  { columns, choices, emptyAxes, onEmptyAxes, onImport }: Options,
): SheetModel {
  const doc = draft.doc.value;
  const { locale } = doc.settings;
  const [across, down] = columns;
  const variables = columns.map((column) => variableOf(doc, column));
  const [acrossName = "", downName = ""] = variables.map((it) => it?.name ?? "Size");
  const { axes, positions } = layoutOf(table, columns, choices);
  const [xs, ys] = positions.size ? axes : (emptyAxes ?? firstGridAxes(table, columns, choices));
  const rowWith = (x?: Decimal, y?: Decimal) => table.tableRows[positions.get(`${x} ${y}`) ?? -1];
  const rowAt = ({ row, column }: Place) => rowWith(xs[column - 1], ys[row - 1]);

  function cell(place: Place): Cell {
    const { row, column } = place;
    if (row && column) return priceCell(doc, table, rowAt(place));
    if (!row && !column)
      return { text: "", placeholder: `${downName} \\ ${acrossName}`, look: "heading" };
    const size = row ? ys[row - 1] : xs[column - 1];
    return {
      text: editableNumber(size ?? "", locale),
      placeholder: `+ ${row ? downName : acrossName}`,
      look: "heading",
    };
  }

  /** A block with its own sizes, pasted at the corner, replaces the grid. */
  function asWholeGrid(edits: Edit[]): Edit[] | null {
    const [first, last] = [edits[0], edits.at(-1)];
    if (!first || !last || last.row === first.row || last.column === first.column) return null;
    if ((first.row || first.column) && (xs.length || ys.length)) {
      if (!/^\s*$|\\/.test(first.text) && !first.text.includes(acrossName)) return null;
      throw new InputError(
        "This block seems to have its own sizes, so paste it at the corner. If it is only prices, put - in its first cell.",
      );
    }
    if (/^[\s\p{Sc}]*\d/u.test(first.text)) {
      throw new InputError("Copy the sizes along with the prices, starting at the corner cell.");
    }
    return edits.map(({ row, column, text }) => ({
      row: row - first.row,
      column: column - first.column,
      text,
    }));
  }

  /** Null where the corner has other words, which may be another order or another unit. */
  function upright(whole: Edit[]): Edit[] | null {
    const squashed = (text: string) => text.replace(/\s/g, "").toLowerCase();
    const corner = squashed(whole[0]?.text ?? "");
    if (!corner || corner === squashed(`${downName}\\${acrossName}`)) return whole;
    if (corner !== squashed(`${acrossName}\\${downName}`)) return null;
    return whole.map(({ row, column, text }) => ({ row: column, column: row, text }));
  }

  function newAxes(edits: Edit[], isWhole: boolean): (Decimal | undefined)[][] {
    const axes: (Decimal | undefined)[][] = isWhole ? [[], []] : [[...xs], [...ys]];
    for (const edit of edits.filter(({ row, column }) => !row !== !column)) {
      const side = edit.row ? 1 : 0;
      const size = edit.text.trim()
        ? tidy(inCell(edit, () => typedNumber(edit.text, locale, variables[side]?.variableUnit)))
        : undefined;
      Object.assign(axes[side] ?? [], { [edit.row + edit.column - 1]: size });
    }
    for (const sizes of axes) {
      const twice = sizes.find((size, index) => size && sizes.indexOf(size) !== index);
      if (twice) throw new InputError(`The size ${twice} is there twice.`);
    }
    return axes;
  }

  function apply(typed: Edit[]): void {
    const whole = asWholeGrid(typed);
    const edits = whole ? upright(whole) : typed;
    if (!edits) {
      const lines: string[][] = [];
      for (const { row, column, text } of whole ?? [])
        lines[row] = Object.assign(lines[row] ?? [], { [column]: text });
      onImport(lines);
      return;
    }
    if (!whole && edits.every(rowAt)) changePrices(edits);
    else rebuild(edits, !!whole);
  }

  function changePrices(edits: Edit[]): void {
    const tableRows = [...table.tableRows];
    for (const edit of edits) {
      const at = positions.get(`${xs[edit.column - 1]} ${ys[edit.row - 1]}`) ?? -1;
      const row = tableRows[at];
      if (row) tableRows[at] = inCell(edit, () => withPriceText(doc, table, row, edit.text));
    }
    draft.change(table, { tableRows });
  }

  /** Applies edits that may add, change or remove sizes. */
  function rebuild(edits: Edit[], isWhole: boolean): void {
    const own = rowsFor(table, choices);
    const [newXs = [], newYs = []] = newAxes(edits, isWhole);
    const prices = new Map(
      edits.filter((it) => it.row && it.column).map((it) => [`${it.column} ${it.row}`, it]),
    );
    for (const edit of prices.values()) {
      if (isEmptyPrice(edit.text) || (newXs[edit.column - 1] && newYs[edit.row - 1])) continue;
      inCell(edit, () => {
        throw new InputError(`Fill in this price's ${acrossName} and ${downName} first.`);
      });
    }
    const rows = newYs.flatMap((y, r) =>
      newXs.flatMap((x, c) => {
        const edit = prices.get(`${c + 1} ${r + 1}`);
        const former = isWhole ? rowWith(x, y) : rowAt({ row: r + 1, column: c + 1 });
        const isHole = !former && !edit && own.length > 0 && c < xs.length && r < ys.length;
        if (!x || !y || isHole) return [];
        // A new size gets a row in every cell, so that its band cannot fall to the next size up.
        const base = former ?? { id: newId("row"), cells: choices, unavailable: true };
        const row = { ...base, cells: { ...base.cells, [across.id]: x, [down.id]: y } };
        return [edit ? inCell(edit, () => withPriceText(doc, table, row, edit.text)) : row];
      }),
    );
    if (!rows.length)
      onEmptyAxes([newXs.filter((it) => it !== undefined), newYs.filter((it) => it !== undefined)]);
    const byId = new Map(rows.map((row) => [row.id, row]));
    const lost = own.filter((row) => !row.unavailable && !byId.has(row.id)).length;
    if (lost) toast(`Removed ${counted(lost, "price")} whose size is gone. Undo brings them back.`);
    // Rows keep their places, so that only those that changed are saved. New ones follow the last.
    const [replaced, ownIds] = [new Set(own), new Set(own.map(({ id }) => id))];
    const added = rows.filter(({ id }) => !ownIds.has(id));
    const tableRows = table.tableRows.flatMap((row) => {
      const kept = replaced.has(row) ? (byId.get(row.id) ?? []) : row;
      return row === own.at(-1) ? [kept, added].flat() : kept;
    });
    if (own.length) draft.change(table, { tableRows });
    else if (rows.length) draft.change(table, { tableRows: [...tableRows, ...added] });
  }

  function describe({ row, column }: Place): string {
    const x = `${acrossName} ${xs[column - 1] ?? "to add"}`;
    const y = `${downName} ${ys[row - 1] ?? "to add"}`;
    if (row) return column ? `Price for ${x}, ${y}` : y;
    return column ? x : "Corner, for pasting a whole grid";
  }

  return {
    rowCount: ys.length + 2,
    columnCount: xs.length + 2,
    width: 84,
    firstWidth: 116,
    cell,
    describe,
    find: ({ keys }) => ({
      row: ys.indexOf(keys[down.id] ?? "") + 1,
      column: xs.indexOf(keys[across.id] ?? "") + 1,
    }),
    apply,
  };
}
