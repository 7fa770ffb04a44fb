/** Merges two edited copies of a document, for others' edits, the server's replies and undo. */
import { addedTerms, withTermAdded } from "../formula/tokens";
import { alignedRows, hasSameKeys } from "./aligned-rows";
import { isObject, same } from "./same";
import type { Formula, Row, Table } from "./types";

/** A value that both sides changed. */
export interface Clash {
  base: unknown;
  mine: unknown;
  theirs: unknown;
}

/**
 * `mine` and `theirs` both grew from `base`. Where both changed one value, mine wins and it is
 * added to `clashes`. What they left alone keeps its identity.
 */
export function merge<T>(base: T, mine: T, theirs: T, clashes: Clash[] = [], field = ""): T {
  if (same(base, theirs)) return mine;
  if (isTable(mine) && isTable(theirs))
    return mergeTables(base as Table, mine, theirs, clashes) as T;
  const [m, t] = [entriesOf(mine, field), entriesOf(theirs, field)];
  const b = base === undefined ? new Map() : entriesOf(base, field);
  if (b && m && t) {
    const merged = mergeEntries(b, m, t, (key, ...sides) => merge(...sides, clashes, key));
    return (Array.isArray(mine) ? [...merged.values()] : Object.fromEntries(merged)) as T;
  }
  const terms =
    field === "formulaTokens" &&
    (withOthersTerms(base as Formula, mine as Formula, theirs as Formula) ??
      withOthersTerms(base as Formula, theirs as Formula, mine as Formula));
  return (terms as T) || mergeWhole(base, mine, theirs, clashes);
}

function mergeWhole<T>(base: T, mine: T, theirs: T, clashes: Clash[]): T {
  if (same(base, theirs)) return mine;
  if (same(base, mine)) return theirs;
  if (!same(mine, theirs)) clashes.push({ base, mine, theirs });
  return mine;
}

/** An object's fields, or a list's items by their ids. Anything else merges only as a whole. */
function entriesOf(value: unknown, field: string): Map<string, unknown> | null {
  if (!isObject(value)) return null;
  return Array.isArray(value) ? itemsById(value, field) : new Map(Object.entries(value));
}

/** The items of the list in this field, or null if they have no ids. */
export function itemsById(list: unknown[], field: string): Map<string, unknown> | null {
  const id = field === "variants" ? "value" : "id";
  const hasId = (item: unknown): item is Record<typeof id, string> =>
    isObject(item) && typeof item[id] === "string";
  return list.every(hasId) ? new Map(list.map((item) => [item[id], item])) : null;
}

function mergeEntries<T>(
  base: Map<string, T>,
  mine: Map<string, T>,
  theirs: Map<string, T>,
  mergeOne: (key: string, ...sides: [T | undefined, T | undefined, T | undefined]) => T | undefined,
): Map<string, T> {
  const keys = isReordered(base, mine)
    ? [...mine.keys(), ...theirs.keys()]
    : interleaved(theirs, mine);
  const merged = new Map<string, T>();
  for (const key of new Set(keys)) {
    const value = mergeOne(key, base.get(key), mine.get(key), theirs.get(key));
    if (value !== undefined) merged.set(key, value);
  }
  return merged;
}

function isReordered(base: Map<string, unknown>, mine: Map<string, unknown>): boolean {
  const kept = [...base.keys()].filter((key) => mine.has(key));
  return [...mine.keys()].filter((key) => base.has(key)).some((key, index) => key !== kept[index]);
}

/** Their order, with each of my own keys after the one that it follows in mine. */
function interleaved(theirs: Map<string, unknown>, mine: Map<string, unknown>): string[] {
  const first: string[] = [];
  const after = new Map<string, string[]>();
  let followers = first;
  for (const key of mine.keys()) {
    if (theirs.has(key)) {
      followers = [];
      after.set(key, followers);
    } else followers.push(key);
  }
  return [...first, ...[...theirs.keys()].flatMap((key) => [key, ...(after.get(key) ?? [])])];
}

export function isTable(value: unknown): value is Table {
  return isObject(value) && value.type === "price-table" && Array.isArray(value.tableRows);
}

function mergeTables(base: Table | undefined, mine: Table, theirs: Table, clashes: Clash[]): Table {
  const outline = (table: Table) => ({ ...table, tableRows: undefined });
  const tableRows = mergeRows(base, mine, theirs, clashes);
  const merged = merge(base && outline(base), outline(mine), outline(theirs), clashes);
  return { ...(merged ?? mine), tableRows };
}

/** Half of one price and half of another would be neither, so a row is never split. */
function mergeRows(base: Table | undefined, mine: Table, theirs: Table, clashes: Clash[]): Row[] {
  // Lining rows up takes a second in a large table, and most edits have no need of it.
  if (same(base?.tableRows, theirs.tableRows)) return mine.tableRows;
  if (same(base?.tableRows, mine.tableRows)) return theirs.tableRows;
  if (base && hasSameKeys(base, mine) && hasSameKeys(base, theirs))
    return mine.tableRows.map(
      (row, at) => mergeWhole(base.tableRows[at], row, theirs.tableRows[at], clashes) ?? row,
    );
  const rows = mergeEntries(...alignedRows(base, mine, theirs), (_id, b, m, t) => {
    // Where both added a size, a cell that one of them left blank yields to the other's price.
    const blank = m && t && [m, t].find((row) => row.unavailable);
    return mergeWhole(b ?? blank, m, t, clashes);
  });
  return [...rows.values()];
}

/** `own` with the terms that `other` added to the end of `base`, if that is all that it did. */
function withOthersTerms(base: Formula, own: Formula, other: Formula): Formula | undefined {
  if (typeof base === "string" || typeof own === "string" || typeof other === "string") return;
  const shared = addedTerms(base, own) ?? [];
  const missing = addedTerms(base, other)?.filter((id) => !shared.includes(id));
  if (!missing || !own.length || own.some(({ blockId = "" }) => missing.includes(blockId))) return;
  return missing.reduce(withTermAdded, own);
}
