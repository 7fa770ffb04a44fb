/** Prints a formula's tokens as text, spelled as the server spells it. */
import { findBlock, isOption } from "../draft/queries";
import type { Block, Doc, Formula, Option, Token } from "../draft/types";

export function isParen(token: Token | undefined, paren: "(" | ")"): boolean {
  return token?.type === "paren" && token.value === paren;
}

export function endsValue(token: Token | undefined): boolean {
  return !!token && !["operator", "function", "comma"].includes(token.type) && !isParen(token, "(");
}

export function quote(text: string): string {
  return `"${text.replace(/[\\"]/g, "\\$&")}"`;
}

function mentionOfName(name: string): string {
  const bare = name.replaceAll(" ", "_");
  return /^[\p{L}\p{N}_]+$/u.test(bare) ? `@${bare}` : `@${quote(name)}`;
}

export function mention(doc: Doc, block: Option | Block): string {
  const fold = (name: string) => name.normalize("NFC").toLowerCase().replace(/\s/g, "_");
  const rivals = isOption(block) ? doc.optionBlocks : doc.pricingBlocks;
  const isAmbiguous = rivals.some((it) => it.id !== block.id && fold(it.name) === fold(block.name));
  return isAmbiguous ? `@{${block.id}}` : mentionOfName(block.name);
}

function spell(doc: Doc, token: Token): string {
  const { type, value = "", spelling } = token;
  if (type === "block") {
    const block = findBlock(doc, token.blockId);
    if (block?.type === "variable" && spelling?.endsWith("key"))
      return spelling.slice(0, -3) + block.variableKey;
    return block && spelling !== "id" ? mention(doc, block) : `@{${token.blockId}}`;
  }
  if (type === "comma") return ",";
  if (type === "mention") return spelling ?? mentionOfName(value);
  return spelling ?? (type === "string" ? quote(value) : value);
}

function usualSpace(tokens: Token[], index: number): string {
  const [token, previous] = [tokens[index], tokens[index - 1]];
  const isSign = previous?.type === "operator" && !endsValue(tokens[index - 2]);
  const hugsPrevious =
    !previous || previous.type === "function" || isParen(previous, "(") || isSign;
  return hugsPrevious || token?.type === "comma" || isParen(token, ")") ? "" : " ";
}

export function print(doc: Doc, formula: Formula | undefined): string {
  if (!Array.isArray(formula)) return formula ?? "";
  const pieces = formula.map(
    (token, index) => (token.space ?? usualSpace(formula, index)) + spell(doc, token),
  );
  return pieces.join("") + (formula.at(-1)?.spaceAfter ?? "");
}
