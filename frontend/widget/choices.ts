import {
  type Choices,
  type Option,
  type Product,
  SELECTION_MAPS,
  type Selection,
} from "../shared/api-types";
import { parseExact } from "../shared/json";
import { sameNumber } from "../shared/numbers";
import { own } from "../shared/own";

/** Throws unless the text is a JSON object. */
export function readChoices(json: string): Choices {
  const given = parseExact<Partial<Choices>>(json);
  if (given.constructor !== Object) throw new TypeError();
  const { selections, variables, billingPeriod } = given;
  return { selections: selections ?? {}, variables: variables ?? {}, billingPeriod };
}

export function selectionIn(
  choices: Pick<Choices, "selections">,
  option: Option,
): Selection | undefined {
  return own(choices.selections[SELECTION_MAPS[option.type]], option.id) ?? undefined;
}

export function withSelection(choices: Choices, option: Option, selection: Selection): Choices {
  const map = SELECTION_MAPS[option.type];
  const inMap = { ...choices.selections[map], [option.id]: selection };
  return { ...choices, selections: { ...choices.selections, [map]: inMap } };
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

export function howMany({ selections, variables, billingPeriod }: Choices): number {
  const maps = [variables, ...Object.values(selections)];
  return maps.flatMap((map) => Object.keys(map ?? {})).length + Number(!!billingPeriod);
}
