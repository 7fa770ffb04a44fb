/** The audit's replies, and what it keeps in the document. */
import type { Choices } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import type { TableCell } from "../tables/cell-link";

export type Example = Partial<Choices>;

export interface AuditFields {
  savedChecks?: { id: string; name?: string; configuration: Example; gross: Decimal }[];
  dismissedFindings?: { id: string; note?: string }[];
  costBlockId?: string;
}

export const AUDIT_FIELDS = ["savedChecks", "dismissedFindings", "costBlockId"] as const;

export interface Finding {
  id: string;
  code: string;
  message: string;
  example: Example;
  /** The price to mend. For a fall, that may be the one before the example. */
  suspect: Example;
  blockIds: string[];
  cell: TableCell | null;
}

export interface CheckResult {
  id: string;
  name: string;
  passed: boolean;
  message: string;
  actual: Decimal | null;
  example: Example;
}

export interface Audit {
  configurations: Decimal;
  exhaustive: boolean;
  coverage: string;
  cheapest: { formatted: string; example: Example } | null;
  dearest: { formatted: string; example: Example } | null;
  findings: Finding[];
  dismissed: Finding[];
  checks: CheckResult[];
}

export interface Move {
  description: string;
  example: Example;
  count: Decimal;
  customerId: string | null;
  quotes: string[];
  percent: Decimal | null;
  formattedBefore: string | null;
  formattedAfter: string | null;
  reason: string | null;
}

export interface Impact {
  source: "recorded" | "audit";
  exhaustive: boolean;
  compared: Decimal;
  rose: Decimal;
  fell: Decimal;
  unchanged: Decimal;
  noLongerPriced: Decimal;
  newlyPriced: Decimal;
  unpriced: Decimal;
  currencyChanged: boolean;
  bands: { rising: boolean; over: Decimal; upTo: Decimal | null; count: Decimal }[];
  largestMoves: Move[];
  lost: Move[];
}

/** A count can be too large for a float: twenty options of ten variants make 1e20. */
export function showCount(count: Decimal): string {
  return BigInt(count).toLocaleString("en");
}
