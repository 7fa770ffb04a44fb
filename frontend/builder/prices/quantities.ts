/** Guesses from its name and unit whether a variable is a size, a measure or a quantity. */
import { unitNamed } from "../../shared/units";
import type { Variable } from "../draft/types";

const POWER_OF_A_UNIT = /^(?:sq|cu|linear)\b|[23²³]$/gi;
const SIZE =
  /\b(?:width|height|drop|length|depth|diameter|projection|recess|breite|höhe|länge|tiefe|largeur|hauteur|ancho|alto|thickness|size|area|volume|weight|distance|hours)\b/i;
const RATIO_OR_MONEY = /\b(?:margin|markup|discount|factor|rate|cost|price|amount)\b/i;
const QUANTITY =
  /\b(?:qty|quantity|copies|pieces|pcs|units|items|users|seats|licen[cs]es|anzahl|menge|quantit[eé]|cantidad)(?![\p{L}])/iu;

/** Whether things are measured in it, rather than counted. */
function isUnitOfSize(text: string): boolean {
  const unit = unitNamed(text.trim().replace(POWER_OF_A_UNIT, ""));
  return !!unit && !["pcs", "%", "days", "weeks"].includes(unit.symbol);
}

export function isSize(name: string, unit = ""): boolean {
  if (unit.trim()) return isUnitOfSize(unit) || /[°"'″′]/.test(unit);
  return isUnitOfSize(name) || SIZE.test(name);
}

/** Whether fractions of it make sense. */
export function isMeasure(name: string, unit = ""): boolean {
  return isSize(name, unit) || (unit.trim() ? /[%\p{Sc}]/u.test(unit) : RATIO_OR_MONEY.test(name));
}

/** Whether it says how many of the product are bought. */
export function isQuantity({ name, variableKey, variableUnit }: Variable): boolean {
  return QUANTITY.test(`${name} ${variableKey}`) && !isMeasure(name, variableUnit);
}
