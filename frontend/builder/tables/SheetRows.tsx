// biome-ignore-all lint/a11y: the sheet's one input takes the focus and the keys, and rows that are placed by hand cannot be <tr>
import { includes, type Selection } from "./selection";
import type { Place, SheetModel } from "./sheet-model";

export const ROW_HEIGHT = 32;
/** More than fit on screen, so that fast scrolling shows no gap. */
const ROWS_DRAWN = 40;
const ROWS_ABOVE = 12;

export function widthOf(model: SheetModel, column: number): number {
  return column ? model.width : (model.firstWidth ?? model.width);
}

interface Props {
  label: string;
  model: SheetModel;
  marks?: Map<string | undefined, string>;
  selection: Selection;
  scrollTop: number;
  onPick(place: Place, extend: boolean): void;
  onOpen(): void;
}

/** Draws only the rows in view, so that the length of a table does not matter. */
export function SheetRows({ label, model, marks, selection, scrollTop, onPick, onOpen }: Props) {
  const above = Number(!!model.headings);
  const first = Math.max(Math.floor(scrollTop / ROW_HEIGHT) - ROWS_ABOVE, 1 - above);
  const inView = Array.from(
    { length: Math.max(Math.min(ROWS_DRAWN, model.rowCount - first), 0) },
    (_, n) => first + n,
  );
  const columns = Array.from({ length: model.columnCount }, (_, column) => column);
  const width = (column: number) => ({ width: `${widthOf(model, column)}px` });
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
  const size = {
    height: `${(model.rowCount + above) * ROW_HEIGHT}px`,
    width: `${widthOf(model, 0) + (model.columnCount - 1) * model.width}px`,
  };
  return (
    <div
      role="grid"
      aria-label={label}
      aria-rowcount={model.rowCount + above}
      aria-multiselectable
      style={size}
    >
      <div role="row" class="sheet-row top" aria-rowindex={1}>
        {model.headings?.map((heading, column) => (
          <div key={column} role="columnheader" class="cell heading" style={width(column)}>
            {heading}
          </div>
        )) ?? columns.map((column) => drawCell({ row: 0, column }))}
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
