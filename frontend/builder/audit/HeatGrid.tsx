/** Draws a grid of prices, each cell coloured by how high it is. */
import { useEffect, useRef } from "preact/hooks";
import type { Decimal } from "../../shared/json";
import type { HeatMap } from "../../shared/openapi";

interface Place {
  row: number;
  column: number;
}

export interface Mark extends Place {
  message: string;
}

interface Props {
  grid: HeatMap;
  names: [across: string, down?: string];
  marks: Mark[];
  current: Place;
  /** Whether to keep the current cell in view. */
  isFollowing: boolean;
  onOpen(x: Decimal, y?: Decimal): void;
}

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function HeatGrid({
  grid,
  names: [across, down],
  marks,
  current,
  isFollowing,
  onOpen,
}: Props) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const cell = isFollowing ? frame.current?.querySelector('[aria-current="true"]') : null;
    cell?.scrollIntoView({ block: "nearest", inline: "center" });
  }, [isFollowing, current.row, current.column, grid]);
  // By rank, so that one slipped decimal does not wash out every other cell.
  const prices = grid.cells.flat().flatMap(({ gross }) => (gross === null ? [] : [Number(gross)]));
  const ranked = [...new Set(prices)].sort((a, b) => a - b);
  const heat = (gross: Decimal) => ranked.indexOf(Number(gross)) / (ranked.length - 1 || 1);
  return (
    <div class="heat-map" ref={frame}>
      <table aria-label={`Price by ${across}${down ? ` and ${down}` : ""}`} onKeyDown={move}>
        <thead>
          <tr>
            <th scope="col">{down ? `${down} ╲ ${across}` : across}</th>
            {grid.columns.map(({ value, label }) => (
              <th key={value} scope="col">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {grid.cells.map((cells, row) => (
            <tr key={grid.rows[row]?.value}>
              <th scope="row">{grid.rows[row]?.label ?? "Price"}</th>
              {cells.map(({ gross, formatted, reason }, column) => {
                const isHere = (place: Place) => place.row === row && place.column === column;
                const notes = marks.filter(isHere).map((mark) => mark.message);
                const x = grid.columns[column]?.value ?? "";
                return (
                  <td key={x}>
                    <button
                      type="button"
                      class={gross === null ? "unpriced" : ""}
                      style={gross === null ? {} : { "--heat": heat(gross) }}
                      title={notes.join("\n") || (reason ?? undefined)}
                      aria-current={isHere(current)}
                      tabIndex={isHere(current) ? 0 : -1}
                      onClick={() => onOpen(x, grid.rows[row]?.value)}
                    >
                      {formatted ?? "No price"}
                      {notes.length > 0 && (
                        <span class="mark" role="img" aria-label="Finding">
                          !
                        </span>
                      )}
                    </button>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function move(event: KeyboardEvent): void {
  const step = STEPS[event.key];
  const cell = (event.target as HTMLElement).closest("td");
  if (!step || !cell) return;
  event.preventDefault();
  const { rowIndex } = cell.parentElement as HTMLTableRowElement;
  const row = (event.currentTarget as HTMLTableElement).rows[rowIndex + step[0]];
  row?.cells[cell.cellIndex + step[1]]?.querySelector("button")?.focus();
}
