/** Splits a document into the pieces that are saved or held back, such as one block or setting. */
import { same } from "./same";
import { COLLECTIONS, type Doc, FIELDS, type Part } from "./types";

/** Such as "name", "settings/taxRate" or "rules/rule_1". No id has a slash. */
export type Piece = string;

export function pieceOf(field: string, key?: string): Piece {
  return key ? `${field}/${key}` : field;
}

function piecesOf(doc: Doc): Map<Piece, unknown> {
  return new Map(
    FIELDS.flatMap((field): [Piece, unknown][] => {
      const collection = COLLECTIONS.find((name) => name === field);
      if (collection) return doc[collection].map((part) => [pieceOf(field, part.id), part]);
      if (field !== "settings") return [[field, doc[field]]];
      return Object.entries(doc.settings).map(([key, value]) => [pieceOf(field, key), value]);
    }),
  );
}

export function differingFields(before: Doc, after: Doc): (keyof Doc)[] {
  return FIELDS.filter((field) => !same(before[field], after[field]));
}

export function changedPieces(before: Doc, after: Doc): Piece[] {
  const [was, is] = [piecesOf(before), piecesOf(after)];
  const all = new Set([...was.keys(), ...is.keys()]);
  return [...all].filter((piece) => !same(was.get(piece), is.get(piece)));
}

/** Sets of pieces, with those that share a piece made into one. */
export function grouped(sets: Piece[][]): Piece[][] {
  let groups: Piece[][] = [];
  for (const set of sets.filter((it) => it.length)) {
    const touched = groups.filter((group) => group.some((piece) => set.includes(piece)));
    const others = groups.filter((group) => !touched.includes(group));
    groups = [...others, [...new Set([...touched.flat(), ...set])]];
  }
  return groups;
}

/** `doc` with these pieces put back to how they are in `saved`. */
export function heldBack(doc: Doc, saved: Doc, pieces: Piece[]): Doc {
  let held = doc;
  for (const piece of pieces) {
    const [field, key = ""] = piece.split("/") as [keyof Doc, string?];
    const collection = COLLECTIONS.find((name) => name === field);
    let value: unknown = saved[field];
    if (collection) value = withPartFrom(held[collection], saved[collection], key);
    else if (key) value = { ...held.settings, [key]: saved.settings[key as "locale"] };
    held = { ...held, [field]: value };
  }
  return held;
}

function withPartFrom(parts: Part[], saved: Part[], id: string): Part[] {
  const [at, savedAt] = [parts, saved].map((all) => all.findIndex((part) => part.id === id));
  const former = saved.filter((part) => part.id === id);
  return at === -1
    ? parts.toSpliced(savedAt ?? 0, 0, ...former)
    : parts.toSpliced(at ?? 0, 1, ...former);
}
