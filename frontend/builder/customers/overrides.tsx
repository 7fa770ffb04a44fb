/** The fields for a customer's or a group's own price strategy and formula. */
import { useState } from "preact/hooks";
import type { Doc } from "../draft/types";
import { print } from "../formula/print";
import type { Binding } from "../ui/Form";
import { SelectField, TextField } from "../ui/fields";
import { Remarks, useRemarks } from "./Remarks";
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
  /** A group, which has no id while it is new, or a customer and the group that it is in. */
  owner: { customerId?: string; groupId?: string };
  otherwise: string;
}

export function OverrideFields({ strategy, formula, owner, otherwise }: Props) {
  const [isEdited, setEdited] = useState(false);
  const terms = { ...owner, priceStrategy: strategy.value, priceFormula: formula.value };
  const hasTerms = strategy.value || formula.value || (owner.customerId && owner.groupId);
  const remarks = useRemarks("/price-remarks", hasTerms ? terms : null);
  const pick = (value: string) => {
    setEdited(true);
    strategy.onChange(value);
  };
  // A formula counts only under its strategy, so that comes and goes with it.
  const type = (text: string) => {
    formula.onChange(text);
    if (["", "formula"].includes(strategy.value)) pick(text.trim() && "formula");
  };
  return (
    <>
      <SelectField
        label="Which price applies"
        choices={[["", `As set for ${otherwise}`], ...Object.entries(STRATEGIES)]}
        {...strategy}
        onChange={pick}
      />
      {(formula.value || ["", "formula"].includes(strategy.value)) && (
        <TextField
          label="Price formula"
          placeholder="orig_price * 0.9"
          hint={`The whole price, in every project. orig_price is the project's own; entries, such as special_price, count only where it names them. For the formula of ${otherwise}, leave it empty and choose “${STRATEGIES.formula}” above.`}
          {...formula}
          onChange={type}
        />
      )}
      <Remarks remarks={remarks} onUseFormula={() => pick("formula")} />
      {isEdited && strategy.value === "formula" && namesNothing(formula.value) && (
        <label key={formula.value} class="check">
          <input type="checkbox" required /> Yes, ignore each project's own price
        </label>
      )}
    </>
  );
}

/** Whether a formula is a constant. Checked here, as Enter could beat the server's reply. */
function namesNothing(formula: string): boolean {
  return /\d/.test(formula) && !/[\p{L}@%]/u.test(formula.replace(/\w+\s*\(/g, ""));
}

/** A customer's or a group's own strategy and formula, in a line of text. */
export function describeOverrides(owner: Overrides): string {
  const { priceStrategy, priceFormula } = editableOverrides(owner);
  const strategy = owner.priceStrategy && STRATEGIES[owner.priceStrategy];
  if (!priceFormula) return strategy ?? "";
  if (priceStrategy === "formula")
    return `Pays ${priceFormula}. Entries that this does not name are passed over`;
  if (strategy) return `${strategy}. Its formula, ${priceFormula}, is not used`;
  return `Its formula, ${priceFormula}, is not used unless a project's strategy is a formula`;
}
