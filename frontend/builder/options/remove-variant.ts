/** Deletes one of an option's choices with its prices, unless something uses it. */
import type { Draft } from "../draft/Draft";
import { typeOf } from "../draft/kinds";
import { isSingleChoice, labelOf } from "../draft/queries";
import type { Doc, Formula, Option, Variant } from "../draft/types";
import { formulasWhere, hasTarget, nameOf } from "../draft/uses";
import { tellInUse } from "../editor/remove-part";
import { toast } from "../ui/toasts";

/** A formula, rule or block that needs the choice stops the deletion. */
export function removeVariant(draft: Draft, option: Option, variant: Variant): void {
  const before = draft.doc.value;
  const { value } = variant;
  const blocks = before.pricingBlocks.map((block) => {
    const { withoutChoice } = typeOf(block);
    return withoutChoice ? withoutChoice(block, before, option, value) : block;
  });
  const needing = before.pricingBlocks.filter((_, index) => !blocks[index]);
  const users = [...new Set([...usersOfVariant(before, option, value), ...needing.map(nameOf)])];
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
    doc.pricingBlocks = blocks.filter((block) => block !== null);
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
  return [...formulasWhere(doc, names), ...rules.map(() => "a rule")];
}

function defaultWithout({ defaultValue }: Option, value: string): Option["defaultValue"] {
  if (Array.isArray(defaultValue)) return defaultValue.filter((it) => it !== value);
  if (typeof defaultValue !== "object") return defaultValue === value ? undefined : defaultValue;
  return Object.fromEntries(Object.entries(defaultValue).filter(([module]) => module !== value));
}
