/** A surcharge is typed beside a variant, and kept in a price table keyed by that option alone. */
import type { Decimal } from "../../shared/json";
import type { Draft } from "../draft/Draft";
import { blocksOf, keyColumns, optionOf } from "../draft/queries";
import { type Doc, newId, type Option, type Table } from "../draft/types";
import { withTermAdded } from "../formula/tokens";
import { newTable, withAmount } from "../tables/prices";
import { unused } from "../text";
import { toast } from "../ui/toasts";

/** The table and its key column. One that prices `value` is preferred, then a list of surcharges. */
export function surchargeTable(
  doc: Doc,
  option: Option,
  value?: string,
): { table: Table; key: string } | undefined {
  const found = blocksOf(doc, "price-table").flatMap((table) => {
    const [column, ...others] = keyColumns(table);
    const isItsAlone =
      column?.type === "option-ref" && !others.length && optionOf(doc, table, column) === option;
    return isItsAlone ? [{ table, key: column.id }] : [];
  });
  const own = found.find(
    ({ table, key }) => value && table.tableRows.some((row) => row.cells[key] === value),
  );
  return own ?? found.find(({ table }) => table.tableNoMatch === "zero") ?? found[0];
}

export function setSurcharge(
  draft: Draft,
  option: Option,
  value: string,
  amount: Decimal | undefined,
): void {
  const before = draft.doc.value;
  const existing = surchargeTable(before, option, value);
  const name = unused(
    `${option.name} surcharge`,
    " ",
    before.pricingBlocks.map((it) => it.name),
  );
  const table: Table = existing?.table ?? {
    ...newTable(name, [option]),
    tableRows: [],
    tableNoMatch: "zero",
  };
  const key = existing?.key ?? table.tableColumns[0]?.id ?? "";
  const row = table.tableRows.find((it) => it.cells[key] === value) ?? {
    id: newId("row"),
    cells: { [key]: value },
  };
  const priced = amount === undefined ? [] : [withAmount(table, row, amount)];
  const rows = table.tableRows.includes(row)
    ? table.tableRows.flatMap((it) => (it === row ? priced : it))
    : [...table.tableRows, ...priced];
  const { formulaTokens: formula } = before;
  const joinsFormula = !existing && Array.isArray(formula) && formula.length > 0;
  draft.edit((doc) => {
    const at = doc.pricingBlocks.findIndex(({ id }) => id === table.id);
    doc.pricingBlocks[at < 0 ? doc.pricingBlocks.length : at] = { ...table, tableRows: rows };
    if (joinsFormula) doc.formulaTokens = withTermAdded(formula, table.id);
  }, `surcharge ${option.id} ${value}`);
  if (joinsFormula)
    toast(
      `“${name}” was added to the end of the formula. Move it there if a quantity should multiply it.`,
    );
}
