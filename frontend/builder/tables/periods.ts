/** Shows and edits the prices that a table's rows have for billing periods. */
import Big from "big.js";
import type { Draft } from "../draft/Draft";
import type { BillingPeriod, Doc, Row, Table } from "../draft/types";
import { editableNumber, InputError, typedNumber } from "../typed-numbers";
import { isEmptyPrice } from "./prices";
import { type Cell, type Edit, inCell, type SheetModel } from "./sheet-model";

/** A period with a discount of its own cannot have such prices: it would be given twice. */
export function ownPricedPeriods(doc: Doc): BillingPeriod[] {
  return (doc.settings.billingPeriods ?? []).filter(({ factor }) =>
    /^1(\.0*)?$/.test(factor ?? "1"),
  );
}

export function periodHeading({ key, label }: BillingPeriod): string {
  return `Price (${label || key})`;
}

export function periodCell(doc: Doc, row: Row | undefined, { key }: BillingPeriod): Cell {
  const own = row?.periodPrices && Object.hasOwn(row.periodPrices, key) && row.periodPrices[key];
  return {
    text: editableNumber(own || "", doc.settings.locale),
    placeholder: row && (row.unavailable ? "–" : "Same"),
    look: "amount",
    rowId: row?.id,
  };
}

export function withPeriodText(doc: Doc, row: Row, { key }: BillingPeriod, text: string): Row {
  const { [key]: _former, ...prices } = row.periodPrices ?? {};
  if (!isEmptyPrice(text))
    prices[key] = typedNumber(text, doc.settings.locale, doc.settings.currency);
  else if (text.trim())
    throw new InputError(
      "A period’s price is an amount. Leave it empty to charge the row’s price.",
    );
  return { ...row, periodPrices: Object.keys(prices).length ? prices : undefined };
}

/** The same grid, holding one period's prices. Its sizes are changed on the grid of prices. */
export function periodGrid(
  draft: Draft,
  table: Table,
  grid: SheetModel,
  period: BillingPeriod,
): SheetModel {
  const doc = draft.doc.value;
  const rows = new Map(table.tableRows.map((row) => [row.id, row]));
  const isSame = (text: string, size: string) =>
    !!size &&
    new Big(typedNumber(text, doc.settings.locale)).eq(typedNumber(size, doc.settings.locale));

  function take(edit: Edit, changed: Map<string, Row>): void {
    const { text: size, rowId = "" } = grid.cell(edit);
    const row = rows.get(rowId);
    if (row) changed.set(rowId, withPeriodText(doc, row, period, edit.text));
    else if (edit.text.trim() && (edit.row || edit.column) && !isSame(edit.text, size))
      throw new InputError(
        "Add and change sizes under Price, and give each its price there first.",
      );
  }

  return {
    ...grid,
    rowCount: Math.max(grid.rowCount - 1, 1),
    columnCount: Math.max(grid.columnCount - 1, 1),
    cell(place) {
      const cell = grid.cell(place);
      return place.row && place.column ? periodCell(doc, rows.get(cell.rowId ?? ""), period) : cell;
    },
    describe: (place) => grid.describe(place).replace(/^Price/, () => periodHeading(period)),
    apply(edits) {
      const changed = new Map(rows);
      for (const edit of edits) inCell(edit, () => take(edit, changed));
      draft.change(table, { tableRows: [...changed.values()] });
    },
  };
}
