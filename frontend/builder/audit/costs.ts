/** Decides which blocks the audit can take for the product's cost. */
import type { Block } from "../draft/types";

/** Whether a block is an amount of money. What shoppers set, a measure or a table's size is not. */
export function mayBeCost(block: Block, blocks: Block[], currency: string): boolean {
  if (block.type !== "variable") return true;
  const { id, variableType, variableFormula, variablePrivate, variableUnit } = block;
  const isSize = blocks.some(
    (it) =>
      it.type === "price-table" && it.tableColumns?.some((column) => column.variableId === id),
  );
  const isOurs = Boolean(variableFormula?.length || variablePrivate);
  return isOurs && !isSize && variableType !== "boolean" && isMoney(variableUnit ?? "", currency);
}

function isMoney(unit: string, currency: string): boolean {
  const format = new Intl.NumberFormat("en", {
    style: "currency",
    currency,
    currencyDisplay: "narrowSymbol",
  });
  const sign = format.formatToParts(0).find(({ type }) => type === "currency")?.value ?? "";
  return ["", currency, sign].some((it) => it.toLowerCase() === unit.trim().toLowerCase());
}
