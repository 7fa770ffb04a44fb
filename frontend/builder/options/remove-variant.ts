/** Deletes one of an option's choices with its prices, unless something uses it. */
import type { Draft } from "../draft/Draft";
import { blocksOf, isSingleChoice, labelOf, optionOf } from "../draft/queries";
import type { Block, Doc, Formula, Option, Variant } from "../draft/types";
import { formulasWhere, hasTarget, nameOf } from "../draft/uses";
import { tellInUse } from "../editor/remove-part";
import { toast } from "../ui/toasts";

/** A formula, rule or unique price that names the choice stops the deletion. */
export function removeVariant(draft: Draft, option: Option, variant: Variant): void {
  const before = draft.doc.value;
  const { value } = variant;
  const users = usersOfVariant(before, option, value);
  if (users.length) {
    tellInUse(labelOf(variant), users);
    return;
  }
  const changed = {
    ...option,
    variants: option.variants.filter((it) => it !== variant),
    defaultValue: defaultWithout(option, value),
  };
  draft.edit((doc) => {
    doc.optionBlocks = before.optionBlocks.map((it) => (it === option ? changed : it));
    doc.pricingBlocks = before.pricingBlocks.map((block) =>
      withoutPrices(before, block, option, value),
    );
  });
  const [first] = changed.variants;
  const start = option.defaultValue ?? option.variants[0]?.value;
  const isReplaced = first && isSingleChoice(option) && !option.required && start === value;
  const instead = isReplaced ? ` ${labelOf(first)} is now chosen at first.` : "";
  toast(`Deleted ${labelOf(variant)} and its prices.${instead} Undo brings them back.`);
}

function usersOfVariant(doc: Doc, option: Option, value: string): string[] {
  const names = (formula: Formula) =>
    Array.isArray(formula) &&
    formula.some(
      (token, at) =>
        token.type === "string" &&
        token.value === value &&
        [-2, 2].some((step) => formula[at + step]?.blockId === option.id),
    );
  const rules = doc.rules.filter(
    (rule) => hasTarget(rule) && rule.blockId === option.id && rule.values?.includes(value),
  );
  const counting = blocksOf(doc, "unique-price").filter(
    (it) => it.uniquePriceModularBlockId === option.id && it.uniquePriceVariantId === value,
  );
  const users = [
    ...formulasWhere(doc, names),
    ...rules.map(() => "a rule"),
    ...counting.map(nameOf),
  ];
  return [...new Set(users)];
}

function defaultWithout({ defaultValue }: Option, value: string): Option["defaultValue"] {
  if (Array.isArray(defaultValue)) return defaultValue.filter((it) => it !== value);
  if (typeof defaultValue !== "object") return defaultValue === value ? undefined : defaultValue;
  return Object.fromEntries(Object.entries(defaultValue).filter(([module]) => module !== value));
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
