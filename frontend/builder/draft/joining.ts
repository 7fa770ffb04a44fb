/** Joins edits that the server has not confirmed to what it holds now. */
import { print } from "../formula/print";
import { type Clash, merge } from "./merge";
import { isObject, same } from "./same";
import type { Doc, Token } from "./types";

export interface Unsaved {
  /** What the server was last known to hold. */
  base: Doc;
  mine: Doc;
  /** Saves that got no reply, oldest first. One of them may have arrived all the same. */
  sent: Doc[];
}

export interface Joined {
  /** The two differ only where both sides changed one value. */
  mine: Doc;
  theirs: Doc;
  hasClashes: boolean;
  /** Whether `stored` has more in it than this tab's own saves. */
  hasOthersEdits: boolean;
}

export function join({ base: known, mine, sent }: Unsaved, stored: Doc): Joined {
  const base = sent.findLast((doc) => hasArrived(known, doc, stored)) ?? known;
  const clashes: Clash[] = [];
  const joined = merge(base, mine, stored, clashes);
  const isReal = (it: Clash) =>
    !isStoredAs(it.base, it.theirs, stored) && !isStoredAs(it.mine, it.theirs, stored);
  const hasClashes = clashes.some(isReal);
  return {
    mine: joined,
    theirs: hasClashes ? merge(base, stored, mine) : joined,
    hasClashes,
    hasOthersEdits: !isStoredAs(base, stored, stored),
  };
}

/** Whether every change from `base` to `sent` is in `stored`. */
function hasArrived(base: Doc, sent: Doc, stored: Doc): boolean {
  const clashes: Clash[] = [];
  return (
    same(merge(base, stored, sent, clashes), stored) &&
    clashes.every((it) => isStoredAs(it.theirs, it.mine, stored))
  );
}

/** What the server fills in or keeps in step by itself. */
const DERIVED = ["baseCurrency", "variableFormerKeys", "uniquePriceQuantities"];

/** Whether `stored` is `sent` in the server's spelling, which has tokens for a formula's text. */
function isStoredAs(sent: unknown, stored: unknown, doc: Doc): boolean {
  if ((sent ?? null) === (stored ?? null)) return true;
  const isTokens = (it: unknown) => Array.isArray(it) && it.length && it.every(isToken);
  if (isTokens(stored) && (isTokens(sent) || typeof sent === "string")) {
    const text = (it: unknown) =>
      print(doc, it as Token[])
        .replace(/\s/g, "")
        .toLowerCase();
    return text(sent) === text(stored);
  }
  if (!isObject(sent) || !isObject(stored)) return false;
  return Object.keys({ ...sent, ...stored }).every(
    (key) => DERIVED.includes(key) || isStoredAs(sent[key], stored[key], doc),
  );
}

function isToken(value: unknown): boolean {
  return isObject(value) && "type" in value && !("id" in value);
}
