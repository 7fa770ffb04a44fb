/**
 * The server's document, to and from the builder's. The server's columns name a variable by its
 * key. The builder's name it by its id, as a key that is being typed may be anyone's.
 */
import { api } from "../api";
import { blocksOf } from "./queries";
import { type Block, type Column, type Doc, FIELDS, type Summary, type Variable } from "./types";

export type Stored = Doc & Summary;

type StoredColumn = Column & { variableKey?: string };

export async function fetchStored(path: string): Promise<Stored> {
  return (await api<{ project: Stored }>("GET", `${path}?pictures=false`)).project;
}

export function documentOf(stored: Doc): Doc {
  const doc = Object.fromEntries(FIELDS.map((field) => [field, stored[field]])) as unknown as Doc;
  const variables = blocksOf(doc, "variable");
  return { ...doc, pricingBlocks: doc.pricingBlocks.map((it) => blockOf(it, variables)) };
}

export function blockOf(stored: Block, variables: Variable[]): Block {
  return withColumns(stored, ({ variableKey, ...column }) => ({
    ...column,
    variableId: column.variableId ?? variables.find((it) => it.variableKey === variableKey)?.id,
  }));
}

/** What to send of `fields`. An unset one is null, which JSON keeps and the server reads as unset. */
export function toStored(doc: Doc, fields: (keyof Doc)[]): Partial<Doc> {
  const keys = new Map(blocksOf(doc, "variable").map((it) => [it.id, it.variableKey]));
  const pricingBlocks = doc.pricingBlocks.map((block): Block => {
    if (block.type === "variable") {
      const variableOptions = block.variableOptions?.map(({ value, label }) => ({ value, label }));
      return { ...block, variableOptions };
    }
    return withColumns(block, ({ variableId = "", ...column }) => ({
      ...column,
      variableKey: keys.get(variableId) ?? variableId,
    }));
  });
  return pick({ ...doc, pricingBlocks }, fields);
}

export function pick(doc: Doc, fields: (keyof Doc)[]): Partial<Doc> {
  return Object.fromEntries(fields.map((field) => [field, doc[field] ?? null]));
}

function withColumns(block: Block, change: (column: StoredColumn) => StoredColumn): Block {
  if (block.type !== "price-table") return block;
  const tableColumns = block.tableColumns.map((it) =>
    it.type === "variable-ref" ? change(it) : it,
  );
  return { ...block, tableColumns };
}
