/** Describes in words how two versions of a project differ. */
import { auditChanges } from "../audit/changes";
import { differingRows } from "../draft/aligned-rows";
import { typeOf } from "../draft/kinds";
import { isTable } from "../draft/merge";
import { findBlock, isOption, labelOf } from "../draft/queries";
import { same } from "../draft/same";
import type { Block, Doc, Option, Rule } from "../draft/types";
import { print } from "../formula/print";
import { pageChanges } from "../options/page-changes";
import { describePreset } from "../options/preset-choices";
import { describeRule } from "../rules/describe";
import { counted } from "../text";
import { fieldChanges } from "./field-changes";

/** One value, before and after. Those with no name of their own may be long, as a formula is. */
export interface Difference {
  name?: string;
  was: string;
  is: string;
}

export type Detail = Difference | string;

export interface Change {
  kind: "Added" | "Changed" | "Removed";
  subject: string;
  id?: string;
  details: Detail[];
}

/** The changes from one document to another. Only the first `most` prices of a block are named. */
export function changesBetween(before: Doc, after: Doc, most = 5): Change[] {
  const own = ({ name, description, imageUrl, drawing }: Doc) => ({
    name,
    description,
    imageUrl,
    drawing,
  });
  const blocks = (doc: Doc) => [...doc.optionBlocks, ...doc.pricingBlocks];
  // Both are printed with today's names, so that a rename is not taken for a new formula.
  const deleted = before.pricingBlocks.filter(({ id }) => !findBlock(after, id));
  const names = { ...after, pricingBlocks: [...after.pricingBlocks, ...deleted] };
  const [was, is] = [print(names, before.formulaTokens), print(names, after.formulaTokens)];
  const changed = (subject: string, details: Detail[]): Change[] =>
    details.length ? [{ kind: "Changed", subject, details }] : [];
  return [
    ...changed("Product", fieldChanges(after, own(before), own(after))),
    ...changed("Settings", fieldChanges(after, before.settings, after.settings)),
    ...changed("Formula", was === is ? [] : [{ was: was || "empty", is: is || "empty" }]),
    ...changed("Pricing page", pageChanges(before, after)),
    ...changed("Audit", auditChanges(before, after)),
    ...compare(
      blocks(before),
      blocks(after),
      (it) => it.name,
      (a, b) => (same(a, b) ? [] : blockChanges(before, after, a, b, most)),
    ),
    ...compare<Rule>(
      before.rules,
      after.rules,
      (it) => `Rule: ${describeRule(after.rules.includes(it) ? after : before, it)}`,
      (a, b) => ruleChanges(before, after, a, b),
    ),
    ...presetChanges(before, after),
  ];
}

function ruleChanges(before: Doc, after: Doc, a: Rule, b: Rule): Detail[] {
  if (same(a, b)) return [];
  const [was, is] = [describeRule(before, a), describeRule(after, b)];
  const rest = ({ message, action, blockId }: Rule, doc: Doc) => ({
    message,
    shownBeside: action === "forbid" ? findBlock(doc, blockId)?.name : undefined,
  });
  return [
    ...(was === is ? [] : [{ was, is }]),
    ...fieldChanges(after, rest(a, before), rest(b, after)),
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
        : [{ was: describePreset(before, a), is: describePreset(after, b) }]),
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
  differ: (a: T, b: T) => Detail[],
): Change[] {
  const former = new Map(before.map((it) => [it.id, it]));
  const changes: Change[] = [];
  for (const it of after) {
    const was = former.get(it.id);
    former.delete(it.id);
    const details = was ? differ(was, it) : [];
    if (was && !details.length) continue;
    changes.push({ kind: was ? "Changed" : "Added", subject: name(it), id: it.id, details });
  }
  for (const it of former.values())
    changes.push({ kind: "Removed", subject: name(it), details: [] });
  return changes;
}

function blockChanges(
  before: Doc,
  after: Doc,
  was: Option | Block,
  is: Option | Block,
  most: number,
): Detail[] {
  const details = fieldChanges(after, was, is);
  if ("variants" in was && "variants" in is) {
    const keyed = (option: Option) => option.variants.map((it) => ({ ...it, id: it.value }));
    const changes = compare(keyed(was), keyed(is), labelOf, (a, b) => fieldChanges(after, a, b));
    for (const { kind, subject, details: own } of changes) {
      const within = (it: Detail) =>
        typeof it === "string" ? `${subject}: ${it}` : { ...it, name: `${subject}, ${it.name}` };
      details.push(...(own.length ? own.map(within) : [`${kind} ${subject}`]));
    }
    if (!changes.length && !same(was.variants, is.variants))
      details.push("The choices are in a new order");
  }
  const [old, now] = isTable(was) && isTable(is) ? differingRows(was, is) : [was, is];
  const [a, b] = [pricesOf(before, old), pricesOf(after, now)];
  const prices = [...new Map([...a, ...b])]
    .map(([key, { name }]) => ({
      name,
      was: a.get(key)?.text ?? "none",
      is: b.get(key)?.text ?? "none",
    }))
    .filter((price) => price.was !== price.is);
  details.push(...prices.slice(0, most));
  if (prices.length > most) details.push(`and ${counted(prices.length - most, "more price")}`);
  return details;
}

function pricesOf(doc: Doc, block: Option | Block) {
  return new Map(isOption(block) ? [] : typeOf(block).prices?.(block, doc));
}
