import type { Fault, Product, Refusal } from "../../shared/api-types";
import { showMeasure } from "../../shared/numbers";
import { fill, type Language } from ".";

/** A refusal with no details is its own only fault. */
export function faultsOf(error: Refusal): Fault[] {
  return error.details.length ? error.details : [{ ...error, path: "" }];
}

/** A fault in the shopper's language. What the merchant wrote stays as it was typed. */
export function worded(fault: Fault, product: Product | null, language: Language): string {
  const { locale, words, translated } = language;
  if (fault.code === "invalid-customer-token") return words.signInAgain;
  if (fault.code === "rate-limited") return words.tooMany;
  if (!translated) return fault.message;

  const isSubject = (block: { id: string }) => block.id === fault.blockId;
  const variable = product?.variables.find(isSubject);
  const name = fault.label ?? (variable ?? product?.optionBlocks.find(isSubject))?.name;
  const about = (phrase: string, number?: string | null) =>
    name
      ? fill(phrase, name, number && showMeasure(number, variable?.unit, locale))
      : translated.cannotBePriced;
  switch (fault.code) {
    case "out-of-range":
      return about(
        fault.minimum ? translated.atLeast : translated.atMost,
        fault.minimum ?? fault.maximum,
      );
    case "off-step":
      return about(translated.steps, variable?.step);
    case "too-long":
      return about(translated.tooLong, fault.maximum);
    case "required":
      return about(translated.missing);
    case "invalid-value":
      return about(translated.invalid);
    case "disabled":
      return about(`{}: ${fault.ruleMessage ?? translated.unavailable}`);
    case "forbidden":
    case "not-offered":
    case "nothing-on-offer":
    case "unavailable":
      return fault.ruleMessage ?? translated.unavailable;
    case "not-found":
      return translated.notFound;
    default:
      return translated.cannotBePriced;
  }
}
