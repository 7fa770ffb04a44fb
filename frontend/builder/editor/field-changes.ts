/** Describes in words how the fields of two objects differ. */
import { findBlock } from "../draft/queries";
import { isObject, same } from "../draft/same";
import type { Doc, Formula } from "../draft/types";
import { print } from "../formula/print";
import type { Detail } from "./changes";

const OWN_WORDS: Record<string, string> = {
  groupId: "Group",
  imageUrl: "Picture",
  drawing: "Live picture",
  defaultValue: "Default",
  tableNoMatch: "With no matching row",
  tableColumns: "What it depends on",
};
const UNSHOWN = [
  "id",
  "variants",
  "tableRows",
  "uniquePriceCellPrices",
  "uniquePriceDefaultCellPrices",
  "variableFormerKeys",
  "baseCurrency",
];
/** Fields that are only said to have changed, as their values would tell a reader nothing. */
const ONLY_NAMED = ["imageUrl", "drawing", "tableColumns"];

export function fieldChanges(doc: Doc, before: object, after: object): Detail[] {
  const [was, is] = [before as Record<string, unknown>, after as Record<string, unknown>];
  const fields = Object.keys({ ...was, ...is }).filter(
    (it) => !UNSHOWN.includes(it) && !same(was[it], is[it]),
  );
  return fields.map((field) => {
    const words = field
      .replace(/^(variable|uniquePrice)/, "")
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    const name = OWN_WORDS[field] ?? words.charAt(0).toUpperCase() + words.slice(1);
    if (ONLY_NAMED.includes(field)) return `${name} changed`;
    return { name, was: show(doc, field, was[field]), is: show(doc, field, is[field]) };
  });
}

function show(doc: Doc, field: string, value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (/formula$/i.test(field)) return print(doc, value as Formula) || "none";
  if (field === "groupId") return findBlock(doc, value as string)?.name ?? "none";
  if (!isObject(value)) return String(value || "none");
  if (Array.isArray(value)) return value.map((it) => show(doc, "", it)).join("; ") || "none";
  const inner = Object.entries(value)
    .filter(([key, it]) => (it ?? "") !== "" && !["key", "was"].includes(key))
    .map(([key, it]) => {
      const text = show(doc, key, it);
      return ["label", "value"].includes(key)
        ? text
        : `${key.replace(/[a-z](?=[A-Z])/g, "$& ")} ${text}`;
    });
  return inner.join(", ") || "none";
}
