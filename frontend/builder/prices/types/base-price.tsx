/** The base price in the builder: one fixed amount. */
import { Tag } from "lucide-preact";
import { useDraft, usePart } from "../../draft/context";
import type { Draft } from "../../draft/Draft";
import type { BlockType } from "../../draft/kinds";
import type { BasePrice } from "../../draft/types";
import { currencySign } from "../../editor/locales";
import { ask } from "../../ui/dialogs";
import { NumberField } from "../../ui/fields";
import { add, common } from "../add-block";

export const basePrice: BlockType<BasePrice> = {
  name: "Base price",
  hint: "The fixed amount that every order starts from",
  icon: Tag,
  hue: "green",
  isAmount: true,
  isSingle: true,
  Editor,
  askToAdd,
  keys: () => [],
};

function Editor({ block }: { block: BasePrice }) {
  const { settings } = useDraft().doc.value;
  return (
    <NumberField
      label="Amount"
      unit={currencySign(settings)}
      locale={settings.locale}
      {...usePart(block)("basePrice")}
    />
  );
}

function askToAdd(draft: Draft): void {
  const { settings } = draft.doc.value;
  ask("Add a base price", {
    initial: { amount: undefined as string | undefined },
    action: "Add base price",
    onSubmit: ({ amount }) =>
      add(draft, { ...common("Base price"), type: "base-price", basePrice: amount }),
    children: (bind) => (
      <NumberField
        label="Amount"
        unit={currencySign(settings)}
        locale={settings.locale}
        {...bind("amount")}
      />
    ),
  });
}
