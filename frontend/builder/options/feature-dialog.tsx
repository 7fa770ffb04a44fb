/** The dialog that adds or changes a pricing page's feature or limit. */
import type { Draft } from "../draft/Draft";
import { slug } from "../text";
import { ask } from "../ui/dialogs";
import { SelectField, TextField } from "../ui/fields";
import { changePage, featureName } from "./page-edits";
import type { Feature, Section } from "./page-types";

const VALUE_TYPES = { BOOLEAN: "Yes or no", NUMERIC: "A number", TEXT: "A text" };

/** Adds one, or edits `feature`, whose name and type then stay, as the plans' values need them. */
export function askForFeature(draft: Draft, section: Section, feature?: Feature): void {
  const noun = section === "features" ? "feature" : "limit";
  const usualType = section === "features" ? "BOOLEAN" : "NUMERIC";
  ask(feature ? featureName(feature) : `Add a ${noun}`, {
    initial: {
      label: feature ? featureName(feature) : "",
      valueType: feature?.valueType ?? usualType,
      description: feature?.description,
      unit: feature?.unit,
      tag: feature?.tag,
    },
    action: feature ? "Save" : `Add ${noun}`,
    onSubmit({ valueType, ...texts }) {
      const all = draft.doc.value.pricingPage?.[section] ?? [];
      const filled = Object.entries(texts).map(([key, text]) => [key, text?.trim() || undefined]);
      const fields = { valueType, ...Object.fromEntries(filled) };
      const taken = all.map(({ name }) => name);
      changePage(draft, {
        [section]: feature
          ? all.map((it) => (it.name === feature.name ? { ...it, ...fields } : it))
          : [...all, { name: slug(texts.label, "_", taken), ...fields }],
      });
    },
    children: (bind, { valueType }) => (
      <>
        <TextField label="Name" required {...bind("label")} />
        {!feature && (
          <SelectField label="Each plan has" choices={VALUE_TYPES} {...bind("valueType")} />
        )}
        {valueType === "NUMERIC" && <TextField label="Unit" hint="Such as GB." {...bind("unit")} />}
        <TextField label="Description" {...bind("description")} />
        <TextField label="Heading" hint="Groups the comparison table's rows." {...bind("tag")} />
      </>
    ),
  });
}
