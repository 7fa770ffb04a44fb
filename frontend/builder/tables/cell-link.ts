/** A link that opens a table on one of its cells. */
import type { TableCell } from "../../shared/openapi";

const KEY = "key.";

export function cellQuery({ rowId, keys, billingPeriod }: TableCell): string {
  const query = new URLSearchParams(Object.entries(keys).map(([id, key]) => [KEY + id, key]));
  query.set("row", rowId ?? "");
  if (billingPeriod) query.set("period", billingPeriod);
  return `?${query}`;
}

/** The cell of this table that the page's address names. */
export function linkedCell(blockId: string): TableCell | undefined {
  const query = new URLSearchParams(location.search);
  if (!query.has("row")) return undefined;
  const keys = [...query].filter(([name]) => name.startsWith(KEY));
  return {
    blockId,
    rowId: query.get("row") || null,
    keys: Object.fromEntries(keys.map(([name, key]) => [name.slice(KEY.length), key])),
    billingPeriod: query.get("period"),
  };
}
