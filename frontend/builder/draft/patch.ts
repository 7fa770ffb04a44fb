/** Works out the JSON Patch (RFC 6902) that turns one value into another, and applies one. */
import type { PatchOperation as Operation } from "../../shared/openapi";
import { itemsById } from "./merge";
import { isObject, same } from "./same";

/** More operations than this may be longer than the list that they change. */
const MANY_OPERATIONS = 100;
const MOST_MOVES = 2000;

export function diff(before: unknown, after: unknown, path = ""): Operation[] {
  if (same(before, after)) return [];
  if (after === undefined) return [{ op: "remove", path }];
  const whole: Operation[] = [{ op: before === undefined ? "add" : "replace", path, value: after }];
  if (!isObject(before) || !isObject(after) || Array.isArray(before) !== Array.isArray(after))
    return whole;
  if (Array.isArray(before) && Array.isArray(after)) {
    const steps = diffLists(before, after, path);
    const length = (operations: Operation[]) => JSON.stringify(operations).length;
    return !steps || (steps.length > MANY_OPERATIONS && length(steps) > length(whole))
      ? whole
      : steps;
  }
  // The server keeps the order of a row's fields, and an undo must restore it with the values.
  const isSmall = !!path && after.type !== "price-table";
  if (isSmall && !same(fieldsOf(before), fieldsOf(after))) return whole;
  return Object.keys({ ...before, ...after }).flatMap((key) =>
    diff(before[key], after[key], `${path}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`),
  );
}

/**
 * Applies the server's patch, which adds and removes only fields, to a copy that shares the rest.
 * Immer's `applyPatches` would fail on a merchant's own keys, such as "constructor".
 */
export function patched<T extends object>(value: T, operations: Operation[]): T {
  const copies = new Set<unknown>();
  const copyOf = (it: unknown) => {
    const copy = copies.has(it) ? it : Array.isArray(it) ? [...it] : { ...(it as object) };
    copies.add(copy);
    return copy as Record<string, unknown>;
  };
  const root = copyOf(value);
  for (const { op, path, value: given } of operations) {
    const steps = path.split("/").map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
    const key = steps.pop() ?? "";
    let owner = root;
    for (const step of steps.slice(1)) owner = owner[step] = copyOf(owner[step]);
    if (op === "remove") delete owner[key];
    // An assignment to a new "__proto__" would add no field.
    else Object.defineProperties(owner, Object.getOwnPropertyDescriptors({ [key]: given }));
  }
  return root as T;
}

function fieldsOf(object: Record<string, unknown>): string[] {
  return Object.keys(object).filter((key) => object[key] !== undefined);
}

/** Null where the items have no ids to follow them by, or most have changed places. */
function diffLists(before: unknown[], after: unknown[], path: string): Operation[] | null {
  let [start, end] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (start < shorter && same(before[start], after[start])) start += 1;
  while (start + end < shorter && same(before.at(-1 - end), after.at(-1 - end))) end += 1;
  const [was, is] = [before, after].map((list) => {
    const changed = list.slice(start, list.length - end);
    const items = itemsById(changed, path.slice(path.lastIndexOf("/") + 1));
    return items?.size === changed.length ? items : null;
  });
  if (!was || !is) return null;
  const at = (index: number) => `${path}/${start + index}`;
  const removals = [...was.keys()].flatMap((id, index): Operation[] =>
    is.has(id) ? [] : [{ op: "remove", path: at(index) }],
  );
  const waiting = [...was.keys()].filter((id) => is.has(id)).reverse(); // the next one is last
  const others: Operation[][] = [];
  let moves = 0;
  for (const [index, [id, item]] of [...is].entries()) {
    if (was.has(id)) {
      const ahead = waiting.length - 1 - waiting.lastIndexOf(id);
      waiting.splice(-1 - ahead, 1);
      if (ahead) others.push([{ op: "move", from: at(index + ahead), path: at(index) }]);
      if (ahead && ++moves > MOST_MOVES) return null;
    }
    if (was.get(id) !== item) others.push(diff(was.get(id), item, at(index)));
  }
  return [...removals.reverse(), ...others.flat()];
}
