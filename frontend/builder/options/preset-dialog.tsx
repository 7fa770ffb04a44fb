/** The dialog that adds or changes a preset. */
import type { Selection } from "../../shared/api-types";
import { own } from "../../shared/own";
import { api } from "../api";
import type { Draft } from "../draft/Draft";
import { choicesOf } from "../draft/queries";
import type { Option } from "../draft/types";
import type { PreviewReply } from "../preview/insight";
import { unforcedChoices } from "../preview/unforced-choices";
import { slug } from "../text";
import { ask } from "../ui/dialogs";
import type { Binding } from "../ui/Form";
import { CheckField, CheckList, NumberField, SelectField, TextField } from "../ui/fields";
import { toast } from "../ui/toasts";
import type { Preset } from "./page-types";
import { asSelections, blankFor, offeredChoices } from "./preset-choices";

export function setPresets(draft: Draft, presets: Preset[]): void {
  draft.set({ presets: presets.length ? presets : undefined });
}

/** Edits `preset`, or adds one that starts from what is chosen in the preview. */
export function askForPreset(draft: Draft, preset?: Preset): void {
  const doc = draft.doc.value;
  const start = preset ?? unforcedChoices(doc.optionBlocks);
  ask(preset ? preset.label || preset.name : "Add a preset", {
    initial: { label: preset?.label ?? preset?.name ?? "", choices: offeredChoices(doc, start) },
    action: preset ? "Save" : "Add preset",
    onSubmit({ label, choices }) {
      if (!choices.size) throw new Error("Tick at least one option for it to set.");
      const all = draft.doc.value.presets ?? [];
      const taken = all.map(({ name }) => name);
      const made = {
        name: preset?.name ?? slug(label, "_", taken),
        label: label.trim(),
        selections: asSelections(doc.optionBlocks, choices),
      };
      const replaced = all.map((it) => (it.name === made.name ? made : it));
      setPresets(draft, preset ? replaced : [...all, made]);
      warnIfRefused(draft, made);
    },
    children: (bind, { choices }) => (
      <>
        <TextField label="Name" required {...bind("label")} />
        {doc.optionBlocks.map((option) => {
          const value = choices.get(option.id);
          const set = (selection?: Selection) => {
            const next = new Map(choices);
            if (selection === undefined) next.delete(option.id);
            else next.set(option.id, selection);
            bind("choices").onChange(next);
          };
          return (
            <div key={option.id} class="preset-choice">
              <CheckField
                label={`Set ${option.name}`}
                value={value !== undefined}
                onChange={(isOn) => set(isOn ? blankFor(option) : undefined)}
              />
              {value !== undefined && (
                <SelectionField
                  {...{ option, value }}
                  locale={doc.settings.locale}
                  onChange={set}
                />
              )}
            </div>
          );
        })}
      </>
    ),
  });
}

function SelectionField(props: Binding<Selection> & { option: Option; locale: string }) {
  const { option, value, onChange, locale } = props;
  const choices = choicesOf({ ...option, variants: option.variants.filter((it) => !it.private) });
  const field = { label: option.name, isLabelHidden: true, onChange };
  if (Array.isArray(value)) return <CheckList {...field} {...{ choices, value }} />;
  if (typeof value === "string") {
    return option.type === "text-input" ? (
      <TextField {...field} value={value} />
    ) : (
      <SelectField<string> {...field} {...{ choices, value }} />
    );
  }
  return (
    <div class="field-row">
      {choices.map(([key, label]) => (
        <NumberField
          key={key}
          {...{ label, locale }}
          placeholder="0"
          value={own(value, key)?.replace(/^0$/, "")}
          onChange={(count) => onChange({ ...value, [key]: count ?? "0" })}
        />
      ))}
    </div>
  );
}

/** Warns if a preset has no price. It is kept, as a rule may allow it with other sizes. */
async function warnIfRefused(draft: Draft, { label, selections }: Preset): Promise<void> {
  await draft.save();
  const reply = await api<PreviewReply>("POST", `${draft.path}/preview`, {
    selections,
  }).catch(() => null);
  if (reply && !reply.shopper.success)
    toast(`${label} has no price as it stands. ${reply.shopper.error.message}`);
}
