/** Converts a rule's condition between formula tokens and the values of its drop-downs. */
import { blocksOf, choicesOf, findBlock, isOption, isSingleChoice } from "../draft/queries";
import type { Doc, Formula, Option, Token, Variable } from "../draft/types";
import { call, operator, outermost, referenceTo } from "../formula/tokens";
import { valuesOf } from "../prices/listed-numbers";
import type { Choice } from "../ui/choices";

export interface Condition {
  subject: Option | Variable;
  test: string;
  value: string;
}

export interface Conditions {
  joiner: "&&" | "||";
  all: Condition[];
}

const IS: Choice[] = [
  ["==", "is"],
  ["!=", "is not"],
];
const SIZES: Choice[] = [
  [">", "is over"],
  [">=", "is at least"],
  ["<", "is under"],
  ["<=", "is at most"],
  ...IS,
];
const HAS: Choice[] = [
  ["has", "includes"],
  ["lacks", "does not include"],
];

export function subjectsOf(doc: Doc): (Option | Variable)[] {
  return [
    ...blocksOf(doc, "variable"),
    ...doc.optionBlocks.filter((it) => it.type !== "text-input" && it.variants.length),
  ];
}

export function testsFor(subject: Option | Variable): Choice[] {
  if (isOption(subject)) return isSingleChoice(subject) ? IS : HAS;
  return valuesOf(subject).length ? IS : SIZES;
}

export function valuesFor(subject: Option | Variable): Choice[] {
  return isOption(subject) ? choicesOf(subject) : valuesOf(subject);
}

/** A new condition. A number starts out empty, so that an unfinished rule cannot take effect. */
export function firstCondition(subject: Option | Variable): Condition {
  return {
    subject,
    test: testsFor(subject)[0]?.[0] ?? "==",
    value: valuesFor(subject)[0]?.[0] ?? "",
  };
}

export function toTokens({ joiner, all }: Conditions): Token[] {
  return all.flatMap((condition) => [operator(joiner), ...tokensOf(condition)]).slice(1);
}

function tokensOf({ subject, test, value }: Condition): Token[] {
  const self = referenceTo(subject);
  const other: Token = { type: isOption(subject) ? "string" : "number", value };
  if (test === "has") return call("HAS", [self], [other]);
  if (test === "lacks") return [operator("!"), ...call("HAS", [self], [other])];
  return [self, operator(test), other];
}

/** The conditions that a formula stands for, or null if drop-downs cannot express it. */
export function fromTokens(doc: Doc, formula: Formula): Conditions | null {
  if (typeof formula === "string") return null;
  const cuts = outermost(formula).filter(
    (at) => formula[at]?.type === "operator" && ["&&", "||"].includes(formula[at]?.value ?? ""),
  );
  const joiners = new Set(cuts.map((at) => formula[at]?.value));
  const all = [-1, ...cuts].map((cut, index) =>
    readCondition(doc, formula.slice(cut + 1, cuts[index])),
  );
  if (joiners.size > 1 || !all.every((it) => it !== null)) return null;
  return { joiner: joiners.has("||") ? "||" : "&&", all };
}

function readCondition(doc: Doc, tokens: Token[]): Condition | null {
  const subject = findBlock(doc, tokens.find((token) => token.type === "block")?.blockId);
  if (!subject || !(isOption(subject) || subject.type === "variable")) return null;
  const shape = tokens
    .map((it) => (["operator", "function", "paren"].includes(it.type) ? it.value : it.type))
    .join(" ");
  const value = tokens.findLast((it) => it.type === "string" || it.type === "number")?.value ?? "";
  const [, compared, sign] = /^block (\S+) (- )?(?:string|number)$/.exec(shape) ?? [];
  const called = /^(! )?HAS \( block comma string \)$/.exec(shape);
  const test = called ? (called[1] ? "lacks" : "has") : compared;
  const isOffered =
    testsFor(subject).some(([known]) => known === test) && subject.type !== "text-input";
  return test && isOffered ? { subject, test, value: sign ? `-${value}` : value } : null;
}
