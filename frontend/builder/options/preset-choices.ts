/** Reads, describes and checks the choices of a preset. */
import { SELECTION_MAPS, type Selection } from "../../shared/api-types";
import { countsOf } from "../../widget/choices";
import { labelIn } from "../draft/queries";
import type { Doc, Option } from "../draft/types";
import type { Preset } from "./page-types";

/** A preset's choices by option id, whichever map they are in, as an option's type may change. */
export function choicesIn({ selections }: Pick<Preset, "selections">): Map<string, Selection> {
  return new Map(Object.values(selections).flatMap((map) => Object.entries(map)));
}

export function asSelections(options: Option[], choices: Map<string, Selection>) {
  const selections: Preset["selections"] = {};
  for (const { id, type } of options.filter((option) => choices.has(option.id))) {
    const map = SELECTION_MAPS[type];
    selections[map] = { ...selections[map], [id]: choices.get(id) ?? "" };
  }
  return selections;
}

export function describePreset(doc: Doc, preset: Preset): string {
  const parts = [...choicesIn(preset)].map(([id, selection]) => {
    const option = doc.optionBlocks.find((it) => it.id === id);
    const labels = countsOf(selection)
      .filter(([, count]) => count)
      .map(([value, count]) => (count > 1 ? `${count} × ` : "") + labelIn(option, value));
    return `${option?.name ?? "A deleted option"}: ${labels.join(", ") || "none"}`;
  });
  return parts.join(" · ");
}

/** The choices that shoppers can still make. A preset with any other is not offered. */
export function offeredChoices(doc: Doc, preset: Pick<Preset, "selections">) {
  const isOffered = ([id, selection]: [string, Selection]) => {
    const option = doc.optionBlocks.find((it) => it.id === id);
    const isPublic = ([value]: [string, number]) =>
      option?.type === "text-input" ||
      option?.variants.some((it) => it.value === value && !it.private);
    const fits = option && shapeOf(blankFor(option)) === shapeOf(selection);
    return fits && countsOf(selection).every(isPublic);
  };
  return new Map([...choicesIn(preset)].filter(isOffered));
}

export function blankFor({ type, variants }: Option): Selection {
  if (type === "checkbox") return [];
  if (type === "modular") return {};
  return type === "text-input" ? "" : (variants.find((it) => !it.private)?.value ?? "");
}

function shapeOf(selection: Selection): string {
  return Array.isArray(selection) ? "list" : typeof selection;
}
