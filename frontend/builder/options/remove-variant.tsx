import type { Draft } from "../draft/Draft";
import { labelOf, optionOf } from "../draft/queries";
import type { Block, Doc, Formula, Option, Variant } from "../draft/types";
import { tell } from "../ui/dialogs";
import { toast } from "../ui/toasts";

/** Its prices go with it. A rule or the formula is the merchant's to rewrite, so they stop it. */
export function removeVariant(draft: Draft, option: Option, variant: Variant): void {
  const before = draft.doc.value;
  const { value } = variant;
  const names = (formula: Formula) =>
    Array.isArray(formula) &&
    formula.some(
      (token, at) =>
        token.type === "string" &&
        token.value === value &&
        [-2, 2].some((step) => formula[at + step]?.blockId === option.id),
    );
  const isInRule = before.rules.some(
    (rule) => names(rule.when) || (rule.blockId === option.id && rule.values?.includes(value)),
  );
  if (isInRule || names(before.formulaTokens)) {
    tell(
      `${labelOf(variant)} is in use`,
      <p>It is named in {isInRule ? "a rule" : "the formula"}. Take it out there first.</p>,
    );
    return;
  }
  const { defaultValue } = option;
  const kept = Array.isArray(defaultValue)
    ? defaultValue.filter((it) => it !== value)
    : defaultValue === value
      ? undefined
      : defaultValue;
  const changed = {
    ...option,
    variants: option.variants.filter((it) => it !== variant),
    defaultValue: kept,
  };
  draft.edit((doc) => {
    doc.optionBlocks = before.optionBlocks.map((it) => (it === option ? changed : it));
    doc.pricingBlocks = before.pricingBlocks.map((block) =>
      withoutPrices(before, block, option, value),
    );
  });
  toast(`Deleted ${labelOf(variant)} and its prices. Undo brings them back.`);
}

function withoutPrices(doc: Doc, block: Block, option: Option, value: string): Block {
  if (block.type === "price-table") {
    const column = block.tableColumns.find(
      (it) => it.type === "option-ref" && optionOf(doc, block, it) === option,
    );
    return column
      ? { ...block, tableRows: block.tableRows.filter((row) => row.cells[column.id] !== value) }
      : block;
  }
  if (block.type !== "unique-price" || block.uniquePriceColumnOptionBlockId !== option.id)
    return block;
  const others = (prices: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(prices).filter(([key]) => key.replace(/^\d+::/, "") !== value),
    );
  return {
    ...block,
    uniquePriceCellPrices: others(block.uniquePriceCellPrices),
    uniquePriceDefaultCellPrices: others(block.uniquePriceDefaultCellPrices),
  };
}
