/** Finds things in a project document, such as a block by its id or a column's option. */
import type { Block, Column, Doc, Option, Table, Variable, Variant } from "./types";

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
  return blocksOf(doc, "variable").find(({ id }) => id === column.variableId);
}

export function subjectOf(doc: Doc, table: Table, column: Column): Option | Variable | undefined {
  if (column.type === "option-ref") return optionOf(doc, table, column);
  return column.type === "variable-ref" ? variableOf(doc, column) : undefined;
}

export function keyColumns(table: Table): Column[] {
  return table.tableColumns.filter((column) => column.type.endsWith("-ref"));
}

export function tablesKeyedBy(doc: Doc, subject: Option | Variable): Table[] {
  return blocksOf(doc, "price-table").filter((table) =>
    keyColumns(table).some((column) => subjectOf(doc, table, column)?.id === subject.id),
  );
}

/** What a table can be keyed by. */
export function possibleKeys(doc: Doc) {
  return [
    ...doc.optionBlocks.filter((it) => it.type !== "text-input"),
    ...blocksOf(doc, "variable"),
  ];
}
