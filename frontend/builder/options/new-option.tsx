/** The dialog that adds an option. */
import type { OptionType } from "../../shared/api-types";
import type { Draft } from "../draft/Draft";
import { OPTION_TYPES } from "../draft/kinds";
import { newId, type Variant } from "../draft/types";
import { go } from "../router";
import { slug } from "../text";
import { ask } from "../ui/dialogs";
import { SelectField, TextField } from "../ui/fields";

/** `variants` with one added for each label. Its value is made from the label, and then stays. */
export function withVariants(variants: Variant[], labels: string[]): Variant[] {
  const all = [...variants];
  for (const label of labels.map((it) => it.trim()).filter(Boolean)) {
    const taken = all.map(({ value }) => value);
    all.push({ value: slug(label, "-", taken), label });
  }
  return all;
}

export function askForOption(draft: Draft): void {
  ask("Add an option", {
    initial: { name: "", type: "dropdown" as OptionType, choices: "" },
    action: "Add option",
    onSubmit({ name, type, choices }) {
      const variants = type === "text-input" ? [] : withVariants([], choices.split("\n"));
      const id = newId("blk");
      draft.edit((doc) =>
        doc.optionBlocks.push({ id, type, name: name.trim(), required: false, variants }),
      );
      go(`${draft.path}/options/${id}`);
    },
    children: (bind, { type }) => (
      <>
        <TextField label="Name" hint="Such as Fabric or Extras." required {...bind("name")} />
        <SelectField label="Shown as" choices={OPTION_TYPES} {...bind("type")} />
        {type !== "text-input" && (
          <TextField
            label="Choices"
            hint="One on each line. You can add more later."
            lines={4}
            {...bind("choices")}
          />
        )}
      </>
    ),
  });
}
