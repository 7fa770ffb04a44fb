/** Ties a token or a quote to the price and choices on screen, which a publish may have changed. */
import type { Price, Refusal } from "../shared/api-types";

/** The fields that make the server refuse a request whose price or choices would differ. */
export function expectationsOf(price: Price): object {
  return {
    expectedGross: price.amountsDue?.gross,
    expectedCurrency: price.currency,
    expectSameChoices: true,
  };
}

/** The notice for the shopper, if a request was refused for those fields. */
export function noticeFor({ code }: Refusal): "changed" | "revised" | null {
  if (code === "price-changed") return "changed";
  return code === "choices-changed" ? "revised" : null;
}
