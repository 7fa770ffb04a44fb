/** The types, names and paths that the customer pages share. */
import type { Configuration } from "../../shared/api-types";
import type { PriceEntry, StoredCustomer, StoredGroup } from "../../shared/openapi";
import type { Strategy } from "../draft/types";

export const STRATEGIES: Record<Strategy, string> = {
  lowest: "The lowest price",
  highest: "The highest price",
  "sort-order": "The first code that has a price",
  original: "The project's own price",
  formula: "A formula",
};

export const STANDARD_CODES = ["customer_price", "pricelist", "special_price", "tier_price"];

export type Overrides = Pick<StoredGroup, "priceStrategy" | "priceFormula">;
/** As owners and editors are sent it. */
export type Customer = StoredCustomer & Overrides & Configuration;
export type Entry = PriceEntry & { id: string };

export function customerPath(id: string): string {
  return `/customers/${encodeURIComponent(id)}`;
}

/** A record's customer, which is not to be taken for the one that has its id today. */
export function customerLabel(id: string, isIdReused: boolean): string {
  return isIdReused ? `a deleted customer whose id was ${id}` : `customer ${id}`;
}
