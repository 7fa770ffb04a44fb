/** Holds the details of the preview's latest calculation, for any page to show. */
import { signal } from "@preact/signals";
import type { Configuration, Failure, Fault, Price } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";

export interface Insight {
  revision: Decimal;
  price: Price | null;
  error: Failure["error"] | null;
  worths: Record<string, Decimal>;
  subtotals: Record<string, Decimal>;
  matchedRows: { blockId: string; blockName: string; rowId: string; keys: string[] }[];
  /** Warnings about customer formulas and prices that are not used. */
  remarks: Fault[];
  /** What was chosen in the preview. */
  asked: Configuration;
}

/** What lies behind the price in the preview. The editors show parts of it too. */
export const insight = signal<Insight | null>(null);
