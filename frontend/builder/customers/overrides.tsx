/** The strategy and formula that a customer or a group can have of its own. */
import type { Doc } from "../draft/types";
import { print } from "../formula/print";
import type { Binding } from "../ui/Form";
import { SelectField, TextField } from "../ui/fields";
import { type Overrides, STRATEGIES } from "./types";

const NO_BLOCKS = { optionBlocks: [], pricingBlocks: [] } as unknown as Doc;

export function editableOverrides(owner?: Overrides) {
  return {
    priceStrategy: (owner?.priceStrategy ?? "") as string,
    priceFormula: print(NO_BLOCKS, owner?.priceFormula ?? ""),
  };
}

interface Props {
  strategy: Binding<string>;
  formula: Binding<string>;
  otherwise: string;
}

export function OverrideFields({ strategy, formula, otherwise }: Props) {
  return (
    <>
      <SelectField
        label="Which price applies"
        choices={[["", `As set for ${otherwise}`], ...Object.entries(STRATEGIES)]}
        {...strategy}
      />
      {(formula.value || ["", "formula"].includes(strategy.value)) && (
        <TextField
          label="Price formula"
          placeholder="MIN(pricelist, orig_price * 0.9)"
          hint={`Used only where “${STRATEGIES.formula}” applies. Empty for that of ${otherwise}.`}
          {...formula}
        />
      )}
    </>
  );
}
