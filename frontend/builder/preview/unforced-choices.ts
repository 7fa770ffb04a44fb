/** Finds the choices in the preview that no rule forced, to start a preset from. */
import type { Configuration } from "../../shared/api-types";
import { same } from "../draft/same";
import type { Option } from "../draft/types";
import { asSelections, choicesIn } from "../options/preset-choices";
import { insight } from "./insight";

export function unforcedChoices(options: Option[]): Pick<Configuration, "selections"> {
  const { price, asked } = insight.value ?? {};
  if (!price || !asked) return { selections: {} };
  const [shown, own] = [choicesIn(price.configuration), choicesIn(asked)];
  const { hidden, disabled } = price.availability;
  const isFree = ({ id }: Option) =>
    same(shown.get(id), own.get(id)) || ![...hidden, ...disabled].some((it) => it.blockId === id);
  return { selections: asSelections(options.filter(isFree), shown) };
}
