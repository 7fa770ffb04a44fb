/** Tells counts of things from measures, by what a merchant called them. */
import type { Variable } from "../draft/types";

const MEASURING_UNIT =
  /^(?:sq\.? ?|cu\.? ?|linear )?(?:[mcdk]?m|(?:milli|centi|kilo)?(?:met(?:re|er)|gram|lit(?:re|er))s?|in(?:ch(?:es)?)?|ft|f(?:oo|ee)t|y(?:ar)?ds?|mi(?:les?)?|[lqr]f?m|[mk]?g|t|tons?|lbs?|oz|[mc]?l|gal|h(?:ou)?rs?|h|min|[kmgt]i?b|kwh?|deg)\.?[23²³]?$|[%°"'″′\p{Sc}]/iu;
const MEASURE =
  /\b(?:width|height|drop|length|depth|diameter|thickness|size|area|volume|weight|distance|hours|margin|markup|discount|factor|rate|cost|price|amount)\b/i;
const QUANTITY =
  /\b(?:qty|quantity|copies|pieces|pcs|units|items|users|seats|licen[cs]es|anzahl|menge|quantit[eé]|cantidad)(?![\p{L}])/iu;

export function isMeasure(name: string, unit = ""): boolean {
  return unit.trim() ? MEASURING_UNIT.test(unit.trim()) : MEASURE.test(name);
}

/** Whether it says how many of the product are bought. */
export function isQuantity({ name, variableKey, variableUnit }: Variable): boolean {
  return QUANTITY.test(`${name} ${variableKey}`) && !isMeasure(name, variableUnit);
}
