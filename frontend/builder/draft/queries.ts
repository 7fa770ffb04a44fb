/** Questions about a document. None of them prices anything. */
import type { Block, Column, Doc, Formula, Option, Table, Variable, Variant } from "./types";

export function blocksOf<T extends Block["type"]>(doc: Doc, type: T) {
  return doc.pricingBlocks.filter(
    (block): block is Extract<Block, { type: T }> => block.type === type,
  );
}

export function findBlock(doc: Doc, id: string | undefined): Option | Block | undefined {
  return (
    doc.optionBlocks.find((it) => it.id === id) ?? doc.pricingBlocks.find((it) => it.id === id)
  );
}

export function isOption(block: Option | Block | undefined): block is Option {
  return !!block && "variants" in block;
}

export function isSingleChoice(option: Option): boolean {
  return !["checkbox", "modular", "text-input"].includes(option.type);
}

export function labelOf(variant: Variant): string {
  return variant.label || variant.value;
}

export function choicesOf(option: Option | undefined): [value: string, label: string][] {
  return option?.variants.map((variant) => [variant.value, labelOf(variant)]) ?? [];
}

export function labelIn(option: Option | undefined, value: string): string {
  return option?.variants.find((variant) => variant.value === value)?.label || value;
}

/** A column that names no option stands for the one that offers most of its values. */
export function optionOf(doc: Doc, table: Table, column: Column): Option | undefined {
  if (column.optionBlockId) return doc.optionBlocks.find(({ id }) => id === column.optionBlockId);
  const cells = new Set(table.tableRows.map((row) => row.cells[column.id]));
  const offered = (option: Option) =>
    option.variants.filter(({ value }) => cells.has(value)).length;
  return doc.optionBlocks.filter(offered).sort((a, b) => offered(b) - offered(a))[0];
}

export function variableOf(doc: Doc, column: Column): Variable | undefined {
  return blocksOf(doc, "variable").find(({ variableKey }) => variableKey === column.variableKey);
}

export function subjectOf(doc: Doc, table: Table, column: Column): Option | Variable | undefined {
  if (column.type === "option-ref") return optionOf(doc, table, column);
  return column.type === "variable-ref" ? variableOf(doc, column) : undefined;
}

export function keyColumns(table: Table): Column[] {
  return table.tableColumns.filter((column) => column.type.endsWith("-ref"));
}

function idsIn(formula: Formula | undefined): (string | undefined)[] {
  return Array.isArray(formula) ? formula.map((token) => token.blockId) : [];
}

/** The ids that a block's worth depends on. */
function reads(doc: Doc, block: Block): (string | undefined)[] {
  switch (block.type) {
    case "price-group":
      return doc.pricingBlocks
        .filter((it) => it.groupId === block.id && it.type !== "variable")
        .map(({ id }) => id);
    case "price-table":
      return [
        ...keyColumns(block).map((column) => subjectOf(doc, block, column)?.id),
        ...block.tableRows
          .filter((row) => row.priceFormula)
          .flatMap((row) => idsIn(row.priceFormula)),
      ];
    case "unique-price":
      return [block.uniquePriceModularBlockId, block.uniquePriceColumnOptionBlockId];
    case "variable":
      return idsIn(block.variableFormula);
    default:
      return [];
  }
}

/** In words, what would break if a block were deleted. */
export function usersOf(doc: Doc, id: string): string[] {
  const blocks = doc.pricingBlocks.filter(
    (it) => it.type !== "price-group" && reads(doc, it).includes(id),
  );
  const isInRule = doc.rules.some((rule) => rule.blockId === id || idsIn(rule.when).includes(id));
  return [
    ...(idsIn(doc.formulaTokens).includes(id) ? ["the formula"] : []),
    ...blocks.map((block) => `“${block.name}”`),
    ...(isInRule ? ["a rule"] : []),
  ];
}

/** The enabled price blocks that the formula never reaches, and so are never charged. */
export function unchargedBlocks(doc: Doc): Block[] {
  if (typeof doc.formulaTokens === "string" || !doc.formulaTokens.length) return [];
  const reached = new Set(idsIn(doc.formulaTokens));
  for (const id of reached) {
    const block = doc.pricingBlocks.find((it) => it.id === id);
    for (const read of block ? reads(doc, block) : []) reached.add(read);
  }
  const isPrice = (block: Block) => block.type !== "variable" && block.type !== "price-group";
  return doc.pricingBlocks.filter(
    (block) => block.enabled && isPrice(block) && !reached.has(block.id),
  );
}
