/** Reorders an option's choices without changing which one is the default. */
import type { Draft } from "../draft/Draft";
import { isSingleChoice, labelOf } from "../draft/queries";
import type { Option } from "../draft/types";
import { hasTarget } from "../draft/uses";
import { toast } from "../ui/toasts";

/** Where the first choice was the default only by its place, it is made the default by name. */
export function moveVariant(draft: Draft, option: Option, from: number, to: number): void {
  const moved = option.variants.slice(from, from + 1);
  const variants = option.variants.toSpliced(from, 1).toSpliced(to, 0, ...moved);
  const [first] = option.variants;
  const goesByOrder = isSingleChoice(option) && !(option.required && !option.defaultValue);
  if (goesByOrder && !option.defaultValue && first && first !== variants[0]) {
    draft.change(option, { variants, defaultValue: first.value });
    toast(`${labelOf(first)} is still chosen at first. You can change that below.`);
  } else draft.change(option, { variants });
  const isRuled = draft.doc.value.rules.some(
    (rule) => hasTarget(rule) && rule.blockId === option.id && rule.values?.length,
  );
  if (goesByOrder && isRuled && variants.length > 2)
    toast("Where a rule takes a choice away, the first one left in this order takes its place.");
}
