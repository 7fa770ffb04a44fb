/** Why the server refused an edit, and saving all that can be saved without it. */
import type { Fault } from "../../shared/api-types";
import { ApiError, withoutPath } from "../api";
import { isSlot } from "../formula/tokens";
import { UNREADABLE } from "../ui/fields";
import { heldBack, type Piece, pieceOf } from "./pieces";
import { findBlock } from "./queries";
import { isObject } from "./same";
import type { Doc, Token } from "./types";

export interface Problem extends Fault {
  /** The document's field, such as "pricingBlocks". Here `path` is relative to it or to the part. */
  field: string;
  /** The document that was refused. */
  tried: Doc;
  /** The changes that wait for it. The fault may lie in another piece, which needs one of them. */
  holds: Piece[];
}

/**
 * Saves `doc` or, where that is refused, each of its `changes` that the server takes.
 * A change is the pieces that were edited together, and is never saved by halves.
 */
export async function saveWhatCanBe(
  doc: Doc,
  saved: Doc,
  changes: Piece[][],
  put: (attempt: Doc) => Promise<void>,
): Promise<Problem[]> {
  let waiting = changes;
  const attempt = async (some: Piece[][]): Promise<Problem[]> => {
    const others = waiting.filter((change) => !some.includes(change));
    const tried = heldBack(doc, saved, others.flat());
    try {
      await put(tried);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return error.details.map((fault) => toProblem(fault, tried, some.flat()));
    }
    waiting = others;
    return [];
  };

  let problems = await attempt(waiting);
  if (waiting.length < 2) return problems;
  const named = problems.map(pieceNamedBy);
  const unnamed = waiting.filter((change) => !change.some((piece) => named.includes(piece)));
  if (unnamed.length > 1 && unnamed.length < waiting.length) await attempt(unnamed);
  // Only a change that is tried alone is known to be at fault. One may need another saved first.
  for (let before = 0; before !== waiting.length; ) {
    before = waiting.length;
    problems = [];
    for (const change of waiting.toReversed()) problems.unshift(...(await attempt([change])));
  }
  return problems;
}

/** Whether the edit itself is at fault, so that trying it again would not help. */
function isRefusal(error: unknown): error is ApiError {
  return error instanceof ApiError && [409, 422].includes(error.status) && error.details.length > 0;
}

export function pieceNamedBy({ field, partId, path }: Problem): Piece {
  return pieceOf(field, field === "settings" ? /^\w*/.exec(path)?.[0] : partId);
}

const OTHER_NAMES: Record<string, string> = { rules: "a rule", formulaTokens: "the formula" };

export function toProblem(fault: Fault, tried: Doc, holds: Piece[]): Problem {
  const [, named = "", path = ""] = /^(\w*)(?:\[\d+\])?\.?(.*)$/s.exec(fault.path) ?? [];
  const field = named === "formula" ? "formulaTokens" : named;
  const problem = { ...fault, field, path, tried, holds };
  const isInRow = path.startsWith("tableRows[");
  const reason = reasonOf(fault, valueAt(tried, fault.path));
  if (holds.includes(pieceNamedBy(problem)))
    return { ...problem, message: isInRow ? `In the cell marked red: ${reason}` : reason };
  const block = findBlock(tried, fault.partId);
  const broken = block ? `“${block.name}”` : OTHER_NAMES[field];
  if (!broken) return { ...problem, message: withoutPath(fault) ?? reason };
  return { ...problem, message: `This would break ${broken}. ${isInRow ? fault.message : reason}` };
}

/** The server's reason, or the builder's own where the value is one of its stand-ins. */
function reasonOf({ code, reason, message, tokenIndex }: Fault, value: unknown): string {
  const tokens: Token[] = tokenIndex !== undefined && Array.isArray(value) ? value : [];
  if (code === "unknown-name" && tokens.some(isSlot)) return "A slot is still empty.";
  const token = code === "invalid-token" ? tokens[Number(tokenIndex)] : undefined;
  const typed = token?.type === "number" ? token.value : value;
  if (token && typed === "") return "A number is missing.";
  const text = reason ?? message;
  const isUnreadable = typeof typed === "string" && typed.startsWith(UNREADABLE);
  return isUnreadable ? text.replace(`"${UNREADABLE}`, '"') : text;
}

/** Follows a path such as `rules[0].when`. */
function valueAt(doc: Doc, path: string): unknown {
  const steps = path.split(/[.[\]]+/).filter(Boolean);
  return steps.reduce<unknown>((value, step) => (isObject(value) ? value[step] : undefined), doc);
}
