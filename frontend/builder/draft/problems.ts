/** Why the server refused an edit, and saving all that can be saved without it. */
import type { Fault } from "../../shared/api-types";
import { ApiError, withoutPath } from "../api";
import { UNREADABLE } from "../ui/fields";
import { heldBack, type Piece, pieceOf } from "./pieces";
import { findBlock } from "./queries";
import { COLLECTIONS, type Doc } from "./types";

export interface Problem extends Fault {
  /** The document's field, such as "pricingBlocks". Here `path` is relative to it or to the part. */
  field: string;
  partId?: string;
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

function toProblem(fault: Fault, tried: Doc, holds: Piece[]): Problem {
  const [, named = "", index, path = ""] = /^(\w*)(?:\[(\d+)\])?\.?(.*)$/s.exec(fault.path) ?? [];
  const field = named === "formula" ? "formulaTokens" : named;
  const collection = COLLECTIONS.find((name) => name === field);
  const partId = collection && index ? tried[collection][Number(index)]?.id : undefined;
  const problem = { ...fault, field, partId, path, tried, holds };
  const message = (withoutPath(fault) ?? "")
    .replace(new RegExp(`"[${UNREADABLE}](?=.+" is not a)`), '"')
    .replace('"" is not a valid number.', "A number is missing.");
  if (!holds.includes(pieceNamedBy(problem))) {
    const block = findBlock(tried, partId);
    const victim = block ? `“${block.name}”` : OTHER_NAMES[field];
    const reason = message.replace(/^In the (rule|formula of) ".*?": /, "");
    return { ...problem, message: victim ? `This would break ${victim}. ${reason}` : reason };
  }
  return {
    ...problem,
    message: message
      .replace(/^In the (rule|formula of) ".*?": /, "")
      .replace(/^In row \d+ of ".*?": /, "In the cell marked red: "),
  };
}
