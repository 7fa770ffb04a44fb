/** The variable in the builder, with the dialog that adds one. */
import { Ruler } from "lucide-preact";
import type { Decimal } from "../../../shared/json";
import { STANDARD_CODES } from "../../customers/types";
import type { Draft } from "../../draft/Draft";
import type { BlockType } from "../../draft/kinds";
import { blocksOf } from "../../draft/queries";
import type { Variable } from "../../draft/types";
import { slug } from "../../text";
import { InputError } from "../../typed-numbers";
import { ask } from "../../ui/dialogs";
import { CheckField, NumberField, TextField } from "../../ui/fields";
import { add, common } from "../add-block";
import { isMeasure } from "../quantities";
import { VariableEditor } from "../VariableEditor";

export const variable: BlockType<Variable> = {
  name: "Size or number",
  hint: "A width, a quantity, a margin, an area",
  icon: Ruler,
  hue: "amber",
  isAmount: false,
  Editor: ({ block }) => <VariableEditor variable={block} />,
  askToAdd: askForVariable,
  keys: () => [],
  mapFormulas: (block, change) => change(block, "variableFormula"),
};

const RESERVED_KEYS = ["true", "false", "orig_price", "price_list", ...STANDARD_CODES];

interface Typed {
  name: string;
  unit: string;
  min?: Decimal;
  max?: Decimal;
  start?: Decimal;
  /** Unset until the merchant has ticked or cleared it. */
  isWhole?: boolean;
}

/** Whether it takes only whole numbers: by default, unless it is a measure or has a fraction. */
function takesWholeNumbers({ name, unit, min, max, start, isWhole }: Typed): boolean {
  const hasFraction = [min, max, start].some((it) => /\.\d*[1-9]/.test(it ?? ""));
  return isWhole ?? !(hasFraction || isMeasure(name, unit));
}

export function askForVariable(draft: Draft, tab = "prices"): void {
  const { locale } = draft.doc.value.settings;
  ask<Typed>("Add a size or number", {
    initial: { name: "", unit: "" },
    action: "Add",
    onSubmit(typed) {
      const { name, unit, min, max, start } = typed;
      // Other systems may still send a variable's former key.
      const keys = blocksOf(draft.doc.value, "variable").flatMap((it) => [
        it.variableKey,
        ...(it.variableFormerKeys ?? []),
      ]);
      const stem = /^\s*\p{L}/u.test(name) ? name : `n ${name}`;
      const isWhole = takesWholeNumbers(typed);
      if (isWhole && /\.\d*[1-9]/.test(`${min} ${start}`))
        throw new InputError("With whole numbers only, the minimum and the default must be whole.");
      const isCount = isWhole && ![max, start].some((it) => it?.startsWith("-"));
      const fields = {
        variableKey: slug(stem, "_", [...RESERVED_KEYS, ...keys]),
        variableUnit: unit.trim() || undefined,
        variableMin: min ?? (isCount ? "0" : undefined),
        variableMax: max,
        variableStep: isWhole ? "1" : undefined,
        variableDefaultValue: start ?? min ?? max ?? "1",
      };
      add(draft, { ...common(name), type: "variable", ...fields }, tab);
    },
    children: (bind, typed) => (
      <>
        <div class="field-row">
          <TextField label="Name" hint="Such as Width or Quantity." required {...bind("name")} />
          <TextField label="Unit" hint="Such as mm, or none." {...bind("unit")} />
        </div>
        <div class="field-row tight">
          <NumberField
            label="Minimum"
            placeholder={takesWholeNumbers(typed) ? "0" : ""}
            locale={locale}
            {...bind("min")}
          />
          <NumberField label="Maximum" locale={locale} {...bind("max")} />
          <NumberField label="Default" locale={locale} {...bind("start")} />
        </div>
        <CheckField
          label="Whole numbers only"
          hint="For what is counted, so that nobody orders 2.5 of it."
          {...bind("isWhole")}
          value={takesWholeNumbers(typed)}
        />
      </>
    ),
  });
}
