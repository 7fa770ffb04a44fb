/** Reads, changes and counts a shopper's choices: the selections, variables and billing period. */
import type { Choices, Option, Product, Selection } from "../shared/api-types";
import { SELECTION_MAPS } from "../shared/api-types";
import { parseExact } from "../shared/json";
import { sameNumber } from "../shared/numbers";
import { own } from "../shared/own";

/** Choices as a link or the `configuration` attribute gives them. */
export interface SavedChoices extends Choices {
  /** The paths of the values that a default or a rule supplied. The shopper chose the others. */
  supplied?: string[];
}

/** One option's or variable's value, with the map that it is in. */
export type Entry = [map: string, key: string, value: unknown];

/** Parses saved choices. Throws unless the text is a JSON object. */
export function readChoices(json: string): SavedChoices {
  const given = parseExact<Partial<SavedChoices>>(json);
  if (given.constructor !== Object) throw new TypeError();
  const { selections, variables, billingPeriod, supplied } = given;
  return {
    selections: selections ?? {},
    variables: variables ?? {},
    billingPeriod,
    supplied: supplied && [...supplied],
  };
}

/** Every value in some choices. The variables come first, as options often depend on them. */
export function entriesOf({ selections, variables }: Choices): Entry[] {
  return Object.entries({ variables, ...selections }).flatMap(([map, values]) =>
    Object.entries(values ?? {}).map((pair): Entry => [map, ...pair]),
  );
}

export function pathOf([map, key]: Entry): string {
  return `${map}.${key}`;
}

export function withEntries(choices: Choices, entries: Entry[]): Choices {
  const maps: Record<string, object> = { ...choices.selections, variables: choices.variables };
  for (const [map, key, value] of entries) maps[map] = { ...maps[map], [key]: value };
  const { variables, ...selections } = maps;
  return { ...choices, selections, variables } as Choices;
}

export function selectionIn(
  choices: Pick<Choices, "selections">,
  option: Option,
): Selection | undefined {
  return own(choices.selections[SELECTION_MAPS[option.type]], option.id) ?? undefined;
}

export function withSelection(choices: Choices, option: Option, selection: Selection): Choices {
  return withEntries(choices, [[SELECTION_MAPS[option.type], option.id, selection]]);
}

/** Each chosen value with its count. Typed text is one value. */
export function countsOf(selection: Selection | undefined): [value: string, count: number][] {
  if (!selection) return [];
  if (typeof selection === "string") return [[selection, 1]];
  if (Array.isArray(selection)) return selection.map((value) => [value, 1]);
  return Object.entries(selection).map(([value, count]) => [value, Number(count)]);
}

/** What is left of some choices once the product has changed under them. */
export function stillOffered(choices: Choices, product: Product): Choices {
  const period = product.billingPeriods.find(({ key }) => key === choices.billingPeriod);
  let kept: Choices = { selections: {}, variables: {}, billingPeriod: period?.key };
  for (const option of product.optionBlocks) {
    const selection = selectionIn(choices, option);
    const isOffered = ([value]: [string, number]) =>
      option.type === "text-input" || option.variants.some((variant) => variant.value === value);
    if (selection !== undefined && countsOf(selection).every(isOffered)) {
      kept = withSelection(kept, option, selection);
    }
  }
  for (const { key, type, computed, options } of product.variables) {
    const value = own(choices.variables, key) ?? undefined;
    const isOffered = type !== "select" || options.some((it) => sameNumber(it.value, `${value}`));
    if (value !== undefined && isOffered && !computed) {
      kept.variables = { ...kept.variables, [key]: value };
    }
  }
  return kept;
}

export function countChoices(choices: Choices): number {
  return entriesOf(choices).length + (choices.billingPeriod ? 1 : 0);
}
