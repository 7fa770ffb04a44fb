/** Puts the server's refusals into the shopper's language. */
import type { Fault, Product, Refusal } from "../../shared/api-types";
import { showMeasure } from "../../shared/numbers";
import { own } from "../../shared/own";
import { fill, type Language } from ".";

/** A refusal's faults. One with no details counts as a single fault. */
export function faultsOf(error: Refusal): Fault[] {
  return error.details.length ? error.details : [{ ...error, path: "" }];
}

/** A fault in the shopper's language. What the merchant wrote stays as it was typed. */
export function faultMessage(fault: Fault, product: Product | null, language: Language): string {
  const { locale, words, translated } = language;
  if (fault.code === "invalid-customer-token") return words.signInAgain;
  if (fault.code === "rate-limited") return words.tooMany;
  if (!translated) return fault.message;

  const isSubject = (block: { id: string }) => block.id === fault.blockId;
  const variable = product?.variables.find(isSubject);
  const name = fault.label ?? (variable ?? product?.optionBlocks.find(isSubject))?.name;
  const number = fault.minimum ?? fault.maximum ?? variable?.step ?? "";
  const phrase = own<string>(translated.faults, fault.minimum ? "minimum" : fault.code);
  const measure = showMeasure(number, variable?.unit, locale);
  return fault.ruleMessage ?? fill(phrase ?? translated.faults.other, name ?? fault.path, measure);
}
