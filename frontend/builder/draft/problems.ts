/** Why the server refused an edit, and what can still be saved without the refused parts. */
import type { Fault } from "../../shared/api-types";
import { withoutPath } from "../api";
import { UNREADABLE } from "../ui/fields";
import { COLLECTIONS, type Doc, FIELDS, type Part } from "./types";

export interface Problem extends Fault {
  /** The document's field, such as "pricingBlocks". Here `path` is relative to it or to the part. */
  field: string;
  partId?: string;
  /** The document that was refused. */
  tried: Doc;
}

export function toProblem(fault: Fault, tried: Doc): Problem {
  const [, named = "", index, path = ""] = /^(\w*)(?:\[(\d+)\])?\.?(.*)$/s.exec(fault.path) ?? [];
  const field = named === "formula" ? "formulaTokens" : named;
  const collection = COLLECTIONS.find((name) => name === field);
  const partId = collection && index ? tried[collection][Number(index)]?.id : undefined;
  const message = (withoutPath(fault) ?? "")
    .replace(/^In the (rule|formula of) ".*?": /, "")
    .replace(/^In row \d+ of ".*?": /, "In the cell marked red: ")
    .replace(new RegExp(`"[${UNREADABLE}](?=.+" is not a)`), '"')
    .replace('"" is not a valid number.', "A number is missing.");
  return { ...fault, field, partId, path, message, tried };
}

/** `doc` with each part that has a problem put back to how it is saved. */
export function heldBack(doc: Doc, saved: Doc, problems: Problem[]): Doc {
  let held = doc;
  for (const { field, partId } of problems) {
    const collection = COLLECTIONS.find((name) => name === field);
    const known = FIELDS.find((name) => name === field);
    if (collection && partId) {
      const former: Part[] = saved[collection].filter((part) => part.id === partId);
      const parts = (held[collection] as Part[]).flatMap((part) =>
        part.id === partId ? former : part,
      );
      held = { ...held, [collection]: parts };
    } else if (known) held = { ...held, [known]: saved[known] };
  }
  return held;
}
