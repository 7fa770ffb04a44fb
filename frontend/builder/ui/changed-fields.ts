/** Finds the fields that a form has changed, so that saving overwrites no one else's edits. */
import { same } from "../draft/same";

type Fields = Record<string, unknown>;

/** The fields that differ, with null for one that has been emptied. */
export function changedFields(stored: object = {}, edited: object = {}): Fields {
  const [before, after] = [stored, edited] as [Fields, Fields];
  const changed = Object.keys({ ...before, ...after }).filter((it) => !same(before[it], after[it]));
  return Object.fromEntries(changed.map((name) => [name, after[name] ?? null]));
}
