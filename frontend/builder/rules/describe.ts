/** Describes a rule in a sentence. */
import { findBlock, isOption } from "../draft/queries";
import type { Doc, Option, Rule, Variable } from "../draft/types";
import { hasTarget } from "../draft/uses";
import { print } from "../formula/print";
import { listed } from "../text";
import { UNREADABLE } from "../ui/fields";
import { fromTokens, testsFor, valuesFor } from "./conditions";

export const ACTIONS: Record<Rule["action"], string> = {
  hide: "hide",
  disable: "grey out",
  forbid: "refuse the order",
  "on-request": "price on request",
};

function labelOf(subject: Option | Variable, value: string): string {
  if (subject.type === "variable" && value.startsWith(UNREADABLE)) return "…";
  return valuesFor(subject).find(([known]) => known === value)?.[1] ?? (value || "…");
}

/** Returns a sentence such as "When Width is over 2000, hide Manual". */
export function describeRule(doc: Doc, rule: Rule): string {
  const conditions = fromTokens(doc, rule.when);
  const when = conditions?.all
    .map(
      ({ subject, test, value }) =>
        `${subject.name} ${new Map(testsFor(subject)).get(test)} ${labelOf(subject, value)}`,
    )
    .join(conditions.joiner === "&&" ? " and " : " or ");
  const target = hasTarget(rule) ? findBlock(doc, rule.blockId) : undefined;
  const values =
    isOption(target) || target?.type === "variable"
      ? rule.values?.map((it) => labelOf(target, it))
      : [];
  const what = values?.length ? listed(values) : (target?.name ?? "");
  return `When ${when ?? (print(doc, rule.when) || "…")}, ${ACTIONS[rule.action]} ${what}`.trim();
}
