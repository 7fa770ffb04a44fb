/** Three-way merging. It joins two people's edits, takes in the server's replies, and undoes. */

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => same(item, b[index]));
  for (const key in a) if (!same(a[key], b[key])) return false;
  for (const key in b) if (!Object.hasOwn(a, key) && b[key] !== undefined) return false;
  return true;
}

/**
 * `mine` and `theirs` both grew from `base`. Where both changed one value, mine wins and its
 * path is added to `clashes`. What they left alone keeps its identity.
 */
export function merge<T>(
  base: T,
  mine: T,
  theirs: T,
  clashes: string[][] = [],
  path: string[] = [],
): T {
  if (same(base, theirs)) return mine;
  const [b, m, t] = [base, mine, theirs].map((side) => entriesOf(side, path));
  if (b && m && t) {
    const keys = isReordered(b, m) ? [...m.keys(), ...t.keys()] : interleaved(t, m);
    const merged = [...new Set(keys)]
      .map((key) => [key, merge(b.get(key), m.get(key), t.get(key), clashes, [...path, key])])
      .filter(([, value]) => value !== undefined);
    return (
      Array.isArray(mine) ? merged.map(([, value]) => value) : Object.fromEntries(merged)
    ) as T;
  }
  if (same(base, mine)) return theirs;
  if (!same(mine, theirs)) clashes.push(path);
  return mine;
}

/** An object's fields, or a list's items by their ids. Anything else merges only as a whole. */
function entriesOf(value: unknown, path: string[]): Map<string, unknown> | null {
  // Half of one price and half of another would be neither, so a table's row is never split.
  if (!isObject(value) || path.at(-2) === "tableRows") return null;
  if (!Array.isArray(value)) return new Map(Object.entries(value));
  const id = path.at(-1) === "variants" ? "value" : "id";
  const hasIds = value.every((item) => isObject(item) && typeof item[id] === "string");
  return hasIds ? new Map(value.map((item) => [item[id], item])) : null;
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
