/** Finds which formulas, tables and rules of a document use which blocks. */
import { typeOf } from "./kinds";
import { blocksOf } from "./queries";
import type { Block, Doc, Formula, Rule } from "./types";

export function idsIn(formula: Formula | undefined): string[] {
  return Array.isArray(formula) ? formula.flatMap((token) => token.blockId ?? []) : [];
}

export function nameOf(block: Block): string {
  return `“${block.name}”`;
}

type Change = (formula: Formula, place: string) => Formula;

function withFormula<T>(owner: T, field: keyof T, place: string, change: Change): T {
  const formula = owner[field] as Formula | undefined;
  const changed = formula && change(formula, place);
  return changed === formula ? owner : { ...owner, [field]: changed };
}

function mapFormulasOf(block: Block, change: Change): Block {
  const place = nameOf(block);
  const changed = typeOf(block).mapFormulas?.(block, (owner, field) =>
    withFormula(owner, field, place, change),
  );
  return changed ?? block;
}

/** The document with `change` applied to each formula. `place` names the formula for a reader. */
export function mapFormulas(doc: Doc, change: Change): Doc {
  const selection = doc.settings.priceSelection;
  return {
    ...withFormula(doc, "formulaTokens", "the formula", change),
    pricingBlocks: doc.pricingBlocks.map((block) => mapFormulasOf(block, change)),
    rules: doc.rules.map((rule) => withFormula(rule, "when", "a rule", change)),
    settings: {
      ...doc.settings,
      priceSelection:
        selection && withFormula(selection, "formula", "the customer formula", change),
    },
  };
}

/** The places of the formulas that pass a test. */
export function formulasWhere(doc: Doc, test: (formula: Formula) => boolean): string[] {
  const places = new Set<string>();
  mapFormulas(doc, (formula, place) => {
    if (test(formula)) places.add(place);
    return formula;
  });
  return [...places];
}

/** Whether a rule acts on its `blockId`. A refusal is only shown beside it. */
export function hasTarget({ action }: Pick<Rule, "action">): boolean {
  return action === "hide" || action === "disable";
}

/** In words, what would break if a block were deleted. */
export function usersOf(doc: Doc, id: string): string[] {
  const users = [
    ...formulasWhere(doc, (formula) => idsIn(formula).includes(id)),
    ...doc.pricingBlocks.filter((it) => typeOf(it).keys(it, doc).includes(id)).map(nameOf),
    ...doc.rules.filter((rule) => hasTarget(rule) && rule.blockId === id).map(() => "a rule"),
  ];
  return [...new Set(users)];
}

/** The prices that a group adds up. With no id, those that an empty formula adds up. */
export function membersOf(doc: Doc, groupId: string | undefined): Block[] {
  return doc.pricingBlocks.filter((it) => it.groupId === groupId && typeOf(it).isAmount);
}

/** The groups that a block is in, from the nearest outwards. */
export function groupsAround(doc: Doc, block: Block): Block[] {
  const around = new Set([block]);
  for (const { groupId } of around) {
    const group = blocksOf(doc, "price-group").find(({ id }) => id === groupId);
    if (group) around.add(group);
  }
  return [...around].slice(1);
}

/** The ids of all that the price is worked out from. A block that is off reads nothing. */
export function reachedIds(doc: Doc): Set<string> {
  const ids = (blocks: Block[]) => blocks.map(({ id }) => id);
  const reads = (block: Block): string[] => {
    if (block.type === "price-group") return ids(membersOf(doc, block.id));
    const found = typeOf(block)
      .keys(block, doc)
      .flatMap((id) => id ?? []);
    mapFormulasOf(block, (formula) => {
      found.push(...idsIn(formula));
      return formula;
    });
    return found;
  };
  const formula = doc.formulaTokens;
  const reached = new Set(formula.length ? idsIn(formula) : ids(membersOf(doc, undefined)));
  for (const id of reached) {
    const block = doc.pricingBlocks.find((it) => it.id === id);
    for (const read of block?.enabled ? reads(block) : []) reached.add(read);
  }
  return reached;
}

/** The enabled price blocks that the formula never reaches, and so are never charged. */
export function unchargedBlocks(doc: Doc): Block[] {
  if (typeof doc.formulaTokens === "string") return [];
  const reached = reachedIds(doc);
  const isPrice = (block: Block) => typeOf(block).isAmount && block.type !== "price-group";
  const isOn = (block: Block) => [block, ...groupsAround(doc, block)].every((it) => it.enabled);
  return doc.pricingBlocks.filter((it) => isPrice(it) && !reached.has(it.id) && isOn(it));
}
