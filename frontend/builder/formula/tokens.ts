/** Makes formula tokens, and inserts, moves and removes them without changing its input. */
import { isOption, isSingleChoice } from "../draft/queries";
import { same } from "../draft/same";
import type { Block, Option, Token } from "../draft/types";
import { endsValue, isParen } from "./print";

export interface Edited {
  tokens: Token[];
  /** The index of the token that the caret follows, or -1 at the start. */
  caret: number;
}

export const OPEN: Token = { type: "paren", value: "(" };
export const CLOSE: Token = { type: "paren", value: ")" };
export const COMMA: Token = { type: "comma" };
export const operator = (value: string): Token => ({ type: "operator", value });
export const reference = (blockId: string): Token => ({ type: "block", blockId });

/** A placeholder to fill. It is a name that fits no variable, so the server refuses to save it. */
export const slot = (name: string): Token => ({
  type: "name",
  value: `_${name.replaceAll(" ", "_")}`,
});
export const isSlot = (token: Token | undefined) =>
  token?.type === "name" && !!token.value?.startsWith("_");

export function call(name: string, ...argumentList: Token[][]): Token[] {
  const inside = argumentList.flatMap((tokens, index) => (index ? [COMMA, ...tokens] : tokens));
  return [{ type: "function", value: name }, OPEN, ...inside, CLOSE];
}

/** The token for a block. A variable is written by its key, and any other block by its name. */
export function referenceTo(block: Option | Block): Token {
  return block.type === "variable"
    ? { ...reference(block.id), spelling: "key" }
    : reference(block.id);
}

/** The tokens that a palette item inserts. An option is no number, so it comes as a test of it. */
export function tokensFor(block: Option | Block): Token[] {
  const self = referenceTo(block);
  if (!isOption(block)) return [self];
  const first: Token = { type: "string", value: block.variants[0]?.value ?? "" };
  if (isSingleChoice(block)) return [OPEN, self, operator("=="), first, CLOSE];
  if (block.type === "checkbox") return call("HAS", [self], [first]);
  return call(block.type === "modular" ? "COUNT" : "LEN", [self]);
}

/** For each bracket, the index of its partner, if it has one, and how deep it is. */
export function bracketsOf(tokens: Token[]): Map<number, { partner?: number; depth: number }> {
  const brackets = new Map<number, { partner?: number; depth: number }>();
  const open: number[] = [];
  tokens.forEach((token, index) => {
    if (isParen(token, "(")) brackets.set(index, { depth: open.push(index) - 1 });
    if (!isParen(token, ")")) return;
    const partner = open.pop();
    brackets.set(index, { partner, depth: open.length });
    if (partner !== undefined) brackets.set(partner, { partner: index, depth: open.length });
  });
  return brackets;
}

/** How many tokens move together with this one: a function takes its arguments along. */
export function lengthAt(tokens: Token[], index: number): number {
  const end =
    tokens[index]?.type === "function" ? bracketsOf(tokens).get(index + 1)?.partner : index;
  return (end ?? index) - index + 1;
}

/** Replaces some tokens, and drops the typed spacing around them, which would no longer fit. */
function spliced(tokens: Token[], at: number, removed: number, added: Token[]): Token[] {
  const respaced = ({ space: _space, spaceAfter: _after, ...token }: Token): Token => token;
  const [next, ...rest] = tokens.slice(at + removed);
  return [...tokens.slice(0, at), ...[...added, ...(next ? [next] : [])].map(respaced), ...rest];
}

function isValue(added: Token[]): boolean {
  return added[0]?.type !== "operator" && !isParen(added[0], ")") && endsValue(added.at(-1));
}

/** The index of the slot that `added` fills: one next to `at`, if `added` is a value. */
export function slotBeside(tokens: Token[], at: number, added: Token[]): number | undefined {
  return isValue(added) ? [at - 1, at].find((index) => isSlot(tokens[index])) : undefined;
}

export function insert(tokens: Token[], at: number, added: Token[]): Edited {
  const filled = slotBeside(tokens, at, added);
  const start = filled ?? at;
  const wantsOption = filled !== undefined && tokens[filled]?.value?.endsWith("option");
  const option = added.filter((token) => token.type === "block");
  const placed = wantsOption && option.length === 1 ? option : added;
  const firstSlot = placed.findIndex(isSlot);
  return {
    tokens: spliced(tokens, start, filled === undefined ? 0 : 1, placed),
    caret: start + (firstSlot < 0 ? placed.length - 1 : firstSlot),
  };
}

/** Inserts at the caret or, where a value cannot follow there, in the next empty slot. */
export function insertAtCaret({ tokens, caret }: Edited, added: Token[]): Edited {
  const isBlocked = isValue(added) && endsValue(tokens[caret]) && !isSlot(tokens[caret]);
  const nextSlot = tokens.findIndex((token, index) => index > caret && isSlot(token));
  return insert(tokens, (isBlocked && nextSlot >= 0 ? nextSlot : caret) + 1, added);
}

export function move(tokens: Token[], from: number, to: number, fillsSlots = true): Edited {
  const length = lengthAt(tokens, from);
  if (to >= from && to <= from + length) return { tokens, caret: from };
  const [moved, rest] = [tokens.slice(from, from + length), spliced(tokens, from, length, [])];
  const at = to > from ? to - length : to;
  return fillsSlots ? insert(rest, at, moved) : { tokens: spliced(rest, at, 0, moved), caret: at };
}

export function remove(tokens: Token[], index: number): Edited {
  const [before, token, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const length = lengthAt(tokens, index);
  if (length > 1) {
    const kept = firstArgument(tokens.slice(index + 2, index + length - 1));
    return { tokens: spliced(tokens, index, length, kept), caret: index - 1 };
  }
  const isAlone =
    (isParen(before, "(") || before?.type === "comma") &&
    (isParen(after, ")") || after?.type === "comma");
  if (isAlone && !isSlot(token))
    return { tokens: spliced(tokens, index, 1, [slot("value")]), caret: index };
  if (isAlone && before?.type === "comma")
    return { tokens: spliced(tokens, index - 1, 2, []), caret: index - 2 };
  const removed = isAlone && after?.type === "comma" ? 2 : 1;
  return { tokens: spliced(tokens, index, removed, []), caret: index - 1 };
}

/** The first of a call's arguments, which stays when the function is removed. */
function firstArgument(inside: Token[]): Token[] {
  const end = outermost(inside).find((index) => inside[index]?.type === "comma");
  const argument = inside.slice(0, end);
  return argument.every(isSlot) ? [] : argument;
}

/** The indexes of the tokens that are inside no bracket. */
export function outermost(tokens: Token[]): number[] {
  let depth = 0;
  return tokens.flatMap((token, index) => {
    depth += Number(isParen(token, "(")) - Number(isParen(token, ")"));
    return depth === 0 ? [index] : [];
  });
}

/** `formula + block`, bracketed where the sum would otherwise join only a last branch. */
export function withTermAdded(tokens: Token[], blockId: string): Token[] {
  const isLoose = (token?: Token) =>
    token?.type === "operator" && !"+-*/%^".includes(token.value ?? "");
  const sum = outermost(tokens).some((index) => isLoose(tokens[index]))
    ? [OPEN, ...tokens, CLOSE]
    : tokens;
  return [...sum, operator("+"), reference(blockId)];
}

/** The blocks that `withTermAdded` put after `before`. Undefined if `after` came about otherwise. */
export function addedTerms(before: Token[], after: Token[]): string[] | undefined {
  const ids = (tokens: Token[]) => tokens.flatMap((token) => token.blockId ?? []);
  const added = ids(after).slice(ids(before).length);
  return added.length && same(added.reduce(withTermAdded, before), after) ? added : undefined;
}
