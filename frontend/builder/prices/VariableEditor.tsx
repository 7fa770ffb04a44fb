/** The form for a variable: a size, a count, a yes or no, or a computed number. */
import { useState } from "preact/hooks";
import type { Decimal } from "../../shared/json";
import { useDraft, usePart } from "../draft/context";
import type { Variable } from "../draft/types";
import { usersOf } from "../draft/uses";
import { FormulaText } from "../formula/FormulaText";
import { listed } from "../text";
import { CheckField, NumberField, SelectField, TextField } from "../ui/fields";
import { toast } from "../ui/toasts";
import { valuesOf } from "./listed-numbers";
import { NumberList } from "./NumberList";

const KINDS = {
  number: "A number to type or slide",
  select: "One of a list of numbers",
  boolean: "Yes (1) or no (0)",
  computed: "Worked out by a formula",
};
type Kind = keyof typeof KINDS;

export function VariableEditor({ variable }: { variable: Variable }) {
  const draft = useDraft();
  const bind = usePart(variable);
  const { locale } = draft.doc.value.settings;
  // The server drops an empty formula, so this remembers that one is about to be written.
  const [awaitsFormula, setAwaitsFormula] = useState(false);
  const kind: Kind =
    awaitsFormula || variable.variableFormula ? "computed" : (variable.variableType ?? "number");
  const changeKind = (next: Kind) => {
    setAwaitsFormula(next === "computed");
    draft.change(variable, asKind(variable, next));
    const users = usersOf(draft.doc.value, variable.id);
    // Any number that the others could take, a plain one can too.
    if (users.length && (next !== "number" || variable.variableFormula))
      toast(
        `Prices may change, as ${variable.name} is used by ${listed(users)}. Undo takes it back.`,
      );
  };
  const number = (
    field: "variableMin" | "variableMax" | "variableStep",
    label: string,
    placeholder: string,
  ) => <NumberField label={label} placeholder={placeholder} locale={locale} {...bind(field)} />;
  const formulaProblem = draft.problems.value.find(
    (it) => it.partId === variable.id && it.path === "variableFormula",
  );
  return (
    <>
      <div class="field-row">
        <SelectField label="Kind" choices={KINDS} value={kind} onChange={changeKind} />
        {(kind === "number" || kind === "computed") && (
          <TextField
            label="Unit"
            hint="Changing it converts no numbers."
            {...bind("variableUnit")}
          />
        )}
      </div>
      {kind === "computed" && (
        <div class="field">
          <h3>Worked out as</h3>
          <FormulaText
            label="Worked out as"
            example="width * drop / 1000000"
            value={variable.variableFormula}
            problem={formulaProblem}
            onChange={(text) => {
              setAwaitsFormula(true);
              bind("variableFormula").onChange(text);
            }}
          />
        </div>
      )}
      {kind === "select" && <NumberList variable={variable} />}
      <div class="field-row tight">
        {(kind === "number" || kind === "computed") && number("variableMin", "Minimum", "None")}
        {(kind === "number" || kind === "computed") && number("variableMax", "Maximum", "None")}
        {kind === "number" && number("variableStep", "Step", "Any")}
        {kind !== "computed" && (
          <ValueField
            variable={variable}
            field="variableDefaultValue"
            label="Default"
            unset={kind === "number" ? "Must be typed" : "The first"}
          />
        )}
      </div>
      <div class="field-row">
        <TextField label="Help for shoppers" {...bind("description")} />
        <Key variable={variable} />
      </div>
      <CheckField
        label="Private"
        hint="For a cost or a margin: shoppers can neither see nor change it."
        {...bind("variablePrivate")}
      />
    </>
  );
}

/** The fields that make a variable another kind. Its default stays where that kind allows. */
function asKind(variable: Variable, kind: Kind): Partial<Variable> {
  const asNumber = (it?: Decimal | boolean) => (typeof it === "boolean" ? String(Number(it)) : it);
  const allowed = (it?: Decimal) =>
    kind !== "boolean" || it === "0" || it === "1" ? it : undefined;
  const [first] = valuesOf(variable)[0] ?? [];
  const start = asNumber(variable.variableDefaultValue) ?? first ?? variable.variableMin ?? "1";
  return {
    variableType: kind === "computed" ? "number" : kind,
    variableFormula: undefined,
    variableHiddenValue: allowed(asNumber(variable.variableHiddenValue)),
    variableDefaultValue: allowed(start),
    variableOptions: kind === "select" ? [{ value: start, label: "Standard" }] : undefined,
  };
}

interface ValueProps {
  variable: Variable;
  field: "variableDefaultValue" | "variableHiddenValue";
  label: string;
  unset: string;
}

export function ValueField({ variable, field, label, unset }: ValueProps) {
  const { locale } = useDraft().doc.value.settings;
  const binding = usePart(variable)(field);
  const value = typeof binding.value === "boolean" ? String(Number(binding.value)) : binding.value;
  const choices = valuesOf(variable);
  if (!choices.length)
    return (
      <NumberField label={label} placeholder={unset} locale={locale} {...binding} value={value} />
    );
  return (
    <SelectField
      label={label}
      choices={[["", unset], ...choices]}
      {...binding}
      value={value ?? ""}
    />
  );
}

/** The key's field. It saves only on leaving, as every key ever saved keeps working in the API. */
function Key({ variable }: { variable: Variable }) {
  const draft = useDraft();
  const [typed, setTyped] = useState<string | null>(null);
  const rename = () => {
    setTyped(null);
    if (typed !== null) draft.change(variable, { variableKey: typed });
  };
  const { error } = usePart(variable)("variableKey");
  return (
    <div onFocusOut={rename}>
      <TextField
        label="Key"
        hint="Its name in formulas and in the API."
        error={error}
        value={typed ?? variable.variableKey}
        onChange={setTyped}
      />
    </div>
  );
}
