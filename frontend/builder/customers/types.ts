import type { Configuration, Price } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import type { Formula, Strategy } from "../draft/types";

export const STRATEGIES: Record<Strategy, string> = {
  lowest: "The lowest price",
  highest: "The highest price",
  "sort-order": "The first code that has a price",
  original: "The project's own price",
  formula: "A formula",
};

export const STANDARD_CODES = ["customer_price", "pricelist", "special_price", "tier_price"];

export interface Overrides {
  priceStrategy: Strategy | null;
  priceFormula: Formula | null;
}

export interface Customer extends Overrides, Configuration {
  id: string;
  name: string;
  groupId: string | null;
  taxExempt: boolean;
  projectId: string | null;
}

export interface CustomerGroup extends Overrides {
  id: string;
  name: string;
  projectIds: string[];
  managesCustomers: boolean;
}

export interface Entry {
  id: string;
  code: string;
  price?: Decimal;
  priceFormulaText?: string;
  whenText?: string;
  customerId?: string;
  customerName?: string;
  groupId?: string;
  validFrom?: string;
  validTo?: string;
}

export interface KeyedPrice extends Price {
  priceSelection?: {
    strategy: Strategy;
    source: "customer" | "group" | "project";
    fellBack: boolean;
    reason: string;
    candidates?: { code: string; price: Decimal; outcome: "won" | "lost" | "skipped" }[];
  } | null;
}

export function customerPath(id: string): string {
  return `/customers/${encodeURIComponent(id)}`;
}

/** A record's customer, which is not to be taken for the one that has its id today. */
export function customerLabel(id: string, isIdReused: boolean): string {
  return isIdReused ? `a deleted customer whose id was ${id}` : `customer ${id}`;
}
