/** The audit's replies, and what it keeps in the document. */
import type { Choices } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";

export type Example = Partial<Choices>;

export interface AuditFields {
  savedChecks?: { id: string; name?: string; configuration: Example; gross: Decimal }[];
  dismissedFindings?: { id: string; note?: string }[];
  costBlockId?: string;
}

export const AUDIT_FIELDS = ["savedChecks", "dismissedFindings", "costBlockId"] as const;
