/** Draws the cells of a sheet that are in view. */
// biome-ignore-all lint/a11y: the sheet's one input takes the focus and the keys, and rows that are placed by hand cannot be <tr>
import { includes, type Selection } from "./selection";
import type { Place, SheetModel } from "./sheet-model";

export const ROW_HEIGHT = 32;
/** More than fit on screen, so that fast scrolling shows no gap. */
const ROWS_DRAWN = 40;
const ROWS_ABOVE = 12;
const COLUMNS_DRAWN = 40;
const COLUMNS_BEFORE = 8;

export function widthOf(model: SheetModel, column: number): number {
  return column ? model.width : (model.firstWidth ?? model.width);
}

interface Props {
  label: string;
  model: SheetModel;
  marks?: Map<string | undefined, string>;
  selection: Selection;
  scrolled: { top: number; left: number };
  onPick(place: Place, extend: boolean): void;
  onOpen(): void;
}

/** Draws only the cells in view, so that the size of a table does not matter. */
export function SheetRows({ label, model, marks, selection, scrolled, onPick, onOpen }: Props) {
  const above = Number(!!model.headings);
  const first = Math.max(Math.floor(scrolled.top / ROW_HEIGHT) - ROWS_ABOVE, 1 - above);
  const inView = Array.from(
    { length: Math.max(Math.min(ROWS_DRAWN, model.rowCount - first), 0) },
    (_, n) => first + n,
  );
  // The first column stays in view, and a margin stands in for those that are skipped after it.
  const skipped = Math.max(Math.floor(scrolled.left / model.width) - COLUMNS_BEFORE, 0);
  const columns = Array.from({ length: COLUMNS_DRAWN }, (_, n) => n && n + skipped).filter(
    (column) => column < model.columnCount,
  );
  const width = (column: number) => ({
    width: `${widthOf(model, column)}px`,
    marginLeft: column === skipped + 1 ? `${skipped * model.width}px` : undefined,
  });
  const press = (event: MouseEvent, place: Place) => {
    event.preventDefault(); // the input keeps the focus
    onPick(place, event.shiftKey);
  };
  const drawCell = (place: Place) => {
    const { text, placeholder, look, rowId } = model.cell(place);
    return (
      <div
        key={place.column}
        role="gridcell"
        aria-colindex={place.column + 1}
        class={`cell ${look ?? ""}`}
        style={width(place.column)}
        aria-selected={includes(selection, place)}
        data-mark={rowId && marks?.get(rowId)}
        onMouseDown={(event) => press(event, place)}
        onMouseEnter={(event) => event.buttons === 1 && onPick(place, true)}
        onDblClick={onOpen}
      >
        {text || <span>{placeholder}</span>}
      </div>
    );
  };
  const drawHeading = (column: number) => (
    <div
      key={column}
      role="columnheader"
      aria-colindex={column + 1}
      class="cell heading"
      style={width(column)}
    >
      {model.headings?.[column]}
    </div>
  );
  const size = {
    height: `${(model.rowCount + above) * ROW_HEIGHT}px`,
    width: `${widthOf(model, 0) + (model.columnCount - 1) * model.width}px`,
  };
  return (
    <div
      role="grid"
      aria-label={label}
      aria-rowcount={model.rowCount + above}
      aria-colcount={model.columnCount}
      aria-multiselectable
      style={size}
    >
      <div role="row" class="sheet-row top" aria-rowindex={1}>
        {columns.map((column) =>
          model.headings ? drawHeading(column) : drawCell({ row: 0, column }),
        )}
      </div>
      {inView.map((row) => (
        <div
          key={row}
          role="row"
          class="sheet-row"
          aria-rowindex={row + above + 1}
          style={{ top: `${(row + above) * ROW_HEIGHT}px` }}
        >
          {columns.map((column) => drawCell({ row, column }))}
        </div>
      ))}
    </div>
  );
}
