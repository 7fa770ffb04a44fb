/** Describes changes to a project's saved checks, dismissed findings and cost block. */
import { same } from "../draft/same";
import type { Doc } from "../draft/types";

export function auditChanges(before: Doc, after: Doc): string[] {
  const counts = (name: string, was: object[] = [], is: object[] = []) => {
    if (same(was, is)) return [];
    return was.length === is.length ? `${name} changed` : `${name}: ${was.length} → ${is.length}`;
  };
  return [
    counts("Saved checks", before.savedChecks, after.savedChecks),
    counts("Dismissed findings", before.dismissedFindings, after.dismissedFindings),
    before.costBlockId === after.costBlockId ? [] : "The block that is the cost changed",
  ].flat();
}
