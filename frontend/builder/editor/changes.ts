/** How two documents differ, in words. */
import { auditChanges } from "../audit/changes";
import { same } from "../draft/merge";
import { findBlock, keyColumns, labelIn, labelOf, optionOf } from "../draft/queries";
import type { Block, Doc, Formula, Option, Row, Rule, Table } from "../draft/types";
import { print } from "../formula/print";
import { pageChanges } from "../options/page-changes";
import { describePreset } from "../options/preset-choices";
import { describeRule } from "../rules/describe";
import { priceText } from "../tables/prices";
import { counted, listed } from "../text";

export interface Change {
  kind: "Added" | "Changed" | "Removed";
  subject: string;
  details: string[];
}

const MOST_EXAMPLES = 5;
const OWN_WORDS: Record<string, string> = {
  groupId: "Group",
  imageUrl: "Picture",
  drawing: "Live picture",
  defaultValue: "Default",
  tableNoMatch: "With no matching row",
  tableColumns: "What it depends on",
};
const UNSHOWN = ["id", "variants", "tableRows", "variableFormerKeys", "baseCurrency"];

export function changesBetween(before: Doc, after: Doc): Change[] {
  const own = ({ name, description, imageUrl, drawing }: Doc) => ({
    name,
    description,
    imageUrl,
    drawing,
  });
  const blocks = (doc: Doc) => [...doc.optionBlocks, ...doc.pricingBlocks];
  // Both are printed with today's names, so that a rename is not taken for a new formula.
  const names = {
    ...after,
    pricingBlocks: [
      ...after.pricingBlocks,
      ...before.pricingBlocks.filter(({ id }) => !findBlock(after, id)),
    ],
  };
  const [was, is] = [print(names, before.formulaTokens), print(names, after.formulaTokens)];
  const whole: Change[] = [
    { kind: "Changed", subject: "Product", details: fieldChanges(after, own(before), own(after)) },
    {
      kind: "Changed",
      subject: "Settings",
      details: fieldChanges(after, before.settings, after.settings),
    },
    {
      kind: "Changed",
      subject: "Formula",
      details: was === is ? [] : [`Was: ${was || "empty"}`, `Now: ${is || "empty"}`],
    },
    { kind: "Changed", subject: "Pricing page", details: pageChanges(before, after) },
    { kind: "Changed", subject: "Audit", details: auditChanges(before, after) },
  ];
  return [
    ...whole.filter((change) => change.details.length),
    ...compare(
      blocks(before),
      blocks(after),
      (it) => it.name,
      (a, b) => blockChanges(before, after, a, b),
    ),
    ...compare<Rule>(
      before.rules,
      after.rules,
      (it) => `Rule: ${describeRule(after.rules.includes(it) ? after : before, it)}`,
      (a, b) => (same(a, b) ? [] : [`Was: ${describeRule(before, a)}`]),
    ),
    ...presetChanges(before, after),
  ];
}

function presetChanges(before: Doc, after: Doc): Change[] {
  const keyed = (doc: Doc) => (doc.presets ?? []).map((it) => ({ ...it, id: it.name }));
  const changes = compare(
    keyed(before),
    keyed(after),
    (it) => `Preset: ${it.label || it.name}`,
    (a, b) => [
      ...fieldChanges(after, { label: a.label }, { label: b.label }),
      ...(same(a.selections, b.selections)
        ? []
        : [`Was: ${describePreset(before, a)}`, `Now: ${describePreset(after, b)}`]),
    ],
  );
  return changes.length || same(keyed(before), keyed(after))
    ? changes
    : [{ kind: "Changed", subject: "Presets", details: ["They are in a new order"] }];
}

function compare<T extends { id: string }>(
  before: T[],
  after: T[],
  name: (it: T) => string,
  differ: (a: T, b: T) => string[],
): Change[] {
  const former = new Map(before.map((it) => [it.id, it]));
  const changes = after.flatMap((it): Change[] => {
    const was = former.get(it.id);
    former.delete(it.id);
    const details = was ? differ(was, it) : [];
    return was && !details.length
      ? []
      : [{ kind: was ? "Changed" : "Added", subject: name(it), details }];
  });
  return [
    ...changes,
    ...[...former.values()].map(
      (it): Change => ({ kind: "Removed", subject: name(it), details: [] }),
    ),
  ];
}

function fieldChanges(doc: Doc, before: object, after: object): string[] {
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
    const show = (value: unknown) => {
      if (field === "variableFormula") return print(doc, value as Formula) || "none";
      if (typeof value === "boolean") return value ? "yes" : "no";
      if (typeof value !== "string") return value ? null : "none";
      return field === "imageUrl"
        ? null
        : (field === "groupId" && findBlock(doc, value)?.name) || value;
    };
    const [from, to] = [show(was[field]), show(is[field])];
    return from === null || to === null ? `${name} changed` : `${name}: ${from} → ${to}`;
  });
}

function blockChanges(before: Doc, after: Doc, was: Option | Block, is: Option | Block): string[] {
  const details = fieldChanges(after, was, is);
  if ("variants" in was && "variants" in is) {
    const keyed = (option: Option) => option.variants.map((it) => ({ ...it, id: it.value }));
    const changes = compare(keyed(was), keyed(is), labelOf, (a, b) => fieldChanges(after, a, b));
    details.push(
      ...changes.map((it) =>
        it.details.length ? `${it.subject}: ${listed(it.details)}` : `${it.kind} ${it.subject}`,
      ),
    );
    if (!changes.length && !same(was.variants, is.variants))
      details.push("The choices are in a new order");
  }
  if (was.type === "price-table" && is.type === "price-table") {
    const changes = compare(
      rowsOf(before, was),
      rowsOf(after, is),
      (it) => it.name,
      (a, b) => (a.price === b.price ? [] : [`${a.price} → ${b.price}`]),
    );
    details.push(
      ...changes
        .slice(0, MOST_EXAMPLES)
        .map((it) => `${it.subject}: ${it.details[0] ?? it.kind.toLowerCase()}`),
    );
    if (changes.length > MOST_EXAMPLES)
      details.push(`and ${counted(changes.length - MOST_EXAMPLES, "more price")}`);
  }
  return details;
}

/** Rows by their keys, since a pasted grid has new ids for the same cells. */
function rowsOf(doc: Doc, table: Table) {
  const columns = keyColumns(table).map((column) => ({
    id: column.id,
    option: column.type === "option-ref" ? optionOf(doc, table, column) : undefined,
  }));
  return table.tableRows.map((row: Row) => ({
    id: JSON.stringify(columns.map(({ id }) => row.cells[id])),
    name:
      columns.map(({ id, option }) => labelIn(option, row.cells[id] || "any")).join(", ") ||
      "Price",
    price: priceText(doc, table, row) || "cannot be made",
  }));
}
