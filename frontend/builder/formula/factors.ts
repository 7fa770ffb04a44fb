/** Finds whether a formula adds a block as an amount, and what it multiplies it by. */
import type { Token } from "../draft/types";
import { idsIn } from "../draft/uses";
import { bracketsOf, outermost } from "./tokens";

/** The functions whose result is one of their amounts, and which arguments those are. */
const PASSES_ON: [RegExp, (argument: number) => boolean][] = [
  [/^(SUM|MAX|MIN)$/, () => true],
  [/^(M?ROUND|ROUNDUP|ROUNDDOWN|CEIL(ING)?|FLOOR|INT)$/, (argument) => argument === 0],
  [/^IF$/, (argument) => argument > 0],
];

/**
 * The ids of the blocks that the token at `index` is multiplied or divided by on its way into
 * the result. Null where it is not added as an amount: as a condition, a divisor or a break, say.
 */
export function factorsAt(tokens: Token[], index: number): string[] | null {
  const brackets = [...bracketsOf(tokens)]
    .filter(([at, { partner = -1 }]) => at < index && partner > index)
    .sort(([a], [b]) => b - a)
    .map(([at, { partner = -1 }]): [number, number] => [at, partner]);
  const factors: string[] = [];
  let [first, last] = [index, index];
  for (const [open, close] of [...brackets, [-1, tokens.length] as const]) {
    const level = outermost(tokens.slice(open + 1, close)).map((at) => at + open + 1);
    const marks = (pattern: RegExp) => level.filter((at) => pattern.test(markOf(tokens[at])));
    const around = (pattern: RegExp): [number, number] => [
      marks(pattern).findLast((at) => at < first) ?? open,
      marks(pattern).find((at) => at > last) ?? close,
    ];
    const [start, end] = around(/^[,?:]$/);
    const isCondition =
      markOf(tokens[end]) === "?" || marks(/[<>=&|!]/).some((at) => at > start && at < end);
    if (isCondition || /^[-/%^]$/.test(markOf(tokens[first - 1]))) return null;
    const [before, after] = around(/^[-+,?:]$/);
    if (markOf(tokens[before]) === "-" || /^[%^]$/.test(markOf(tokens[last + 1]))) return null;
    factors.push(...idsIn([...tokens.slice(before + 1, first), ...tokens.slice(last + 1, after)]));

    const call = tokens[open - 1]?.type === "function" ? tokens[open - 1]?.value : undefined;
    const argument = marks(/,/).filter((at) => at < first).length;
    if (call && !PASSES_ON.some(([names, does]) => names.test(call) && does(argument))) return null;
    [first, last] = [call ? open - 1 : open, close];
  }
  return factors;
}

function markOf(token: Token | undefined): string {
  if (token?.type === "comma") return ",";
  return token?.type === "operator" ? (token.value ?? "") : "";
}
