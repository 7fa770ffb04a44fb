/** Turns a table row's price into the text of its cell and back, and makes new tables. */
import Big from "big.js";
import type { Decimal } from "../../shared/json";
import { isSingleChoice } from "../draft/queries";
import type { Column, Doc, Option, Row, Table, Variable } from "../draft/types";
import { newId } from "../draft/types";
import { nameOf } from "../draft/uses";
import { currencyPlaces } from "../editor/locales";
import { print } from "../formula/print";
import { listed } from "../text";
import { editableNumber, InputError, typedNumber } from "../typed-numbers";

/** The last number column, which shows the price. A table need not have one. */
export function priceColumn(table: Table): Column | undefined {
  return table.tableColumns.findLast((column) => column.type === "number");
}

export function amountOf(table: Table, row: Row): Decimal | undefined {
  if (row.unavailable || row.priceFormula || row.priceLabel) return undefined;
  return row.priceAdjustment ?? (row.cells[priceColumn(table)?.id ?? ""] || undefined);
}

export function priceText(doc: Doc, table: Table, row: Row): string {
  if (row.unavailable) return "";
  if (row.priceFormula) return `=${print(doc, row.priceFormula)}`;
  return row.priceLabel ?? editableNumber(amountOf(table, row) ?? "", doc.settings.locale);
}

function withoutPrice(table: Table, { id, cells, periodPrices }: Row): Row {
  const { [priceColumn(table)?.id ?? ""]: _price, ...others } = cells;
  return { id, cells: others, periodPrices };
}

export function withAmount(table: Table, row: Row, amount: Decimal): Row {
  const { cells, ...kept } = withoutPrice(table, row);
  const column = priceColumn(table);
  return {
    ...kept,
    cells: column ? { ...cells, [column.id]: amount } : cells,
    priceAdjustment: amount,
  };
}

export function isEmptyPrice(text: string): boolean {
  return /^([-–—x]|n\/?a|)$/i.test(text.trim());
}

/** An empty cell cannot be made. It is never 0. */
export function withPriceText(doc: Doc, table: Table, row: Row, typed: string): Row {
  const text = typed.trim().replace(/^'/, ""); // copying puts this before a formula
  const bare = withoutPrice(table, row);
  if (isEmptyPrice(text)) return { ...bare, unavailable: true };
  if (text.startsWith("=")) return { ...bare, priceFormula: text.slice(1) };
  if (text.startsWith("#")) throw new InputError(`“${text}” is an error from a spreadsheet.`);
  if (/\p{L}{2}/u.test(text) && !/\p{N}/u.test(text)) return { ...bare, priceLabel: text };
  return withAmount(table, row, typedNumber(text, doc.settings.locale, doc.settings.currency));
}

/** Rounded to the currency's decimals, or to its own where it has more, as a rate may. */
export function raised(amount: Decimal, percent: Decimal, doc: Doc): Decimal {
  const { decimalPlaces, currency } = doc.settings;
  const places = Math.max(
    Number(decimalPlaces ?? currencyPlaces(currency)),
    new Big(amount).toFixed().split(".")[1]?.length ?? 0,
  );
  return new Big(percent).times("0.01").plus(1).times(amount).toFixed(places, Big.roundHalfUp);
}

/** How the tables that an option keys are charged, in a sentence. */
export function howItCounts(option: Option, tables: Table[]): string {
  const subject = `${listed(tables.map(nameOf))} ${tables.length > 1 ? "are" : "is"}`;
  if (isSingleChoice(option)) return `${subject} charged once, for the one ${option.name} chosen.`;
  if (option.type === "text-input") return `${subject} worth 0 while ${option.name} is empty.`;
  return `${subject} charged for each choice in ${option.name}, and worth 0 with none.`;
}

export function columnFor(key: Option | Variable): Column {
  const column = { id: newId("col"), label: key.name };
  if (key.type === "variable") return { ...column, type: "variable-ref", variableId: key.id };
  return { ...column, type: "option-ref", optionBlockId: key.id };
}

const MOST_PREFILLED = 200;

/** A table keyed by options alone starts with a row, still unpriced, for each combination. */
export function newTable(name: string, keys: (Option | Variable)[]): Table {
  const columns = keys.map(columnFor);
  let combinations: Row["cells"][] = [{}];
  keys.forEach((key, index) => {
    const variants = key.type === "variable" ? [] : key.variants;
    const isTooMany = combinations.length * variants.length > MOST_PREFILLED;
    combinations = isTooMany
      ? []
      : combinations.flatMap((cells) =>
          variants.map(({ value }) => ({ ...cells, [columns[index]?.id ?? ""]: value })),
        );
  });
  return {
    id: newId("pb"),
    type: "price-table",
    name,
    enabled: true,
    tableColumns: [...columns, { id: newId("col"), label: "Price", type: "number" }],
    tableRows: combinations.map((cells) => ({ id: newId("row"), cells, unavailable: true })),
  };
}
