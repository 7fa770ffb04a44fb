/** Guesses from its name and unit whether a variable is a size, a measure or a quantity. */
import type { Variable } from "../draft/types";

const SIZE_UNIT =
  /^(?:sq\.? ?|cu\.? ?|linear )?(?:[mcdk]?m|(?:milli|centi|kilo)?(?:met(?:re|er)|gram|lit(?:re|er))s?|in(?:ch(?:es)?)?|ft|f(?:oo|ee)t|y(?:ar)?ds?|mi(?:les?)?|[lqr]f?m|[mk]?g|t|tons?|lbs?|oz|[mc]?l|gal|h(?:ou)?rs?|h|min|[kmgt]i?b|kwh?|deg)\.?[23²³]?$|[°"'″′]/iu;
const SIZE =
  /\b(?:width|height|drop|length|depth|diameter|projection|recess|breite|höhe|länge|tiefe|largeur|hauteur|ancho|alto|thickness|size|area|volume|weight|distance|hours)\b/i;
const RATIO_OR_MONEY = /\b(?:margin|markup|discount|factor|rate|cost|price|amount)\b/i;
const QUANTITY =
  /\b(?:qty|quantity|copies|pieces|pcs|units|items|users|seats|licen[cs]es|anzahl|menge|quantit[eé]|cantidad)(?![\p{L}])/iu;

export function isSize(name: string, unit = ""): boolean {
  return SIZE_UNIT.test(unit.trim() || name.trim()) || (!unit.trim() && SIZE.test(name));
}

/** Whether fractions of it make sense. */
export function isMeasure(name: string, unit = ""): boolean {
  return isSize(name, unit) || (unit.trim() ? /[%\p{Sc}]/u.test(unit) : RATIO_OR_MONEY.test(name));
}

/** Whether it says how many of the product are bought. */
export function isQuantity({ name, variableKey, variableUnit }: Variable): boolean {
  return QUANTITY.test(`${name} ${variableKey}`) && !isMeasure(name, variableUnit);
}
