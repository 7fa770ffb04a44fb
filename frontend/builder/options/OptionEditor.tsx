/** The form for one option: its name, type, choices and default. */
import type { OptionType } from "../../shared/api-types";
import { useDraft, usePart } from "../draft/context";
import { OPTION_TYPES } from "../draft/kinds";
import { choicesOf, isSingleChoice, tablesKeyedBy } from "../draft/queries";
import type { Option } from "../draft/types";
import { howItCounts } from "../tables/prices";
import { CheckField, CheckList, NumberField, SelectField, TextField } from "../ui/fields";
import { toast } from "../ui/toasts";
import { Variants } from "./Variants";

export function OptionEditor({ option }: { option: Option }) {
  const draft = useDraft();
  const bind = usePart(option);
  const { defaultValue } = option;
  const changeType = (type: OptionType) => {
    const keepsShape = isSingleChoice(option) && isSingleChoice({ ...option, type });
    draft.change(option, { type, defaultValue: keepsShape ? defaultValue : undefined });
    const tables = keepsShape ? [] : tablesKeyedBy(draft.doc.value, option);
    if (tables.length) toast(`Prices change. ${howItCounts({ ...option, type }, tables)}`);
  };
  return (
    <>
      <div class="field-row">
        <TextField label="Name" {...bind("name")} />
        <SelectField
          label="Shown as"
          choices={OPTION_TYPES}
          value={option.type}
          onChange={changeType}
        />
      </div>
      {option.type === "text-input" ? (
        <NumberField
          label="Most characters"
          placeholder="1000"
          locale={draft.doc.value.settings.locale}
          {...bind("maxLength")}
        />
      ) : (
        <Variants option={option} />
      )}
      <div class="field-row">
        {isSingleChoice(option) && (
          <SelectField
            label="Chosen at first"
            choices={[
              ["", option.required ? "Nothing" : "The first on offer"],
              ...choicesOf(option),
            ]}
            {...bind("defaultValue")}
            value={typeof defaultValue === "string" ? defaultValue : ""}
          />
        )}
        <TextField label="Help for shoppers" {...bind("description")} />
      </div>
      {option.type === "checkbox" && option.variants.length > 0 && (
        <CheckList
          label="Ticked at first"
          choices={choicesOf(option)}
          {...bind("defaultValue")}
          value={Array.isArray(defaultValue) ? defaultValue : []}
        />
      )}
      <CheckField
        label="Required"
        hint="There is no price until this has an answer."
        {...bind("required")}
      />
    </>
  );
}
