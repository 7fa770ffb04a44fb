/** Holds a token or a quote to what the shopper saw, which a publish may have overtaken. */
import type { Price, Refusal } from "../shared/api-types";

export function expectationsOf(price: Price): object {
  return {
    expectedGross: price.amountsDue?.gross,
    expectedCurrency: price.currency,
    expectSameChoices: true,
  };
}

/** What to tell the shopper, if the refusal is for one of those. */
export function noticeFor({ code }: Refusal): "changed" | "revised" | null {
  if (code === "price-changed") return "changed";
  return code === "choices-changed" ? "revised" : null;
}
