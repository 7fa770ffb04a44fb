import type { Layer } from "../../shared/api-types";
import { selectionOf, stateOf, valueOfVariable } from "../block-state";
import { countsOf } from "../choices";
import type { Session } from "../session";

/** One thing to draw: a text, else a picture, else a panel. */
export interface Look {
  color?: string | null;
  imageUrl?: string | null;
  text?: string;
  /** A sample of a material, which is cropped to fit and has its colour already. */
  isTexture?: boolean;
}

interface Piece extends Look {
  value: string;
  count: number;
}

/** What is chosen of an option, in the order of its variants. */
function piecesOf(session: Session, optionId?: string): Piece[] {
  const option = session.product?.optionBlocks.find(({ id }) => id === optionId);
  if (!option) return [];
  const counts = new Map(countsOf(selectionOf(session, option)));
  if (option.type === "text-input") {
    return [...counts].map(([value, count]) => ({ value, count, text: value }));
  }
  const state = stateOf(session, option.id);
  return option.variants
    .map((variant) => ({ ...variant, count: counts.get(variant.value) ?? 0 }))
    .filter(({ value, count }) => count > 0 && !state.hides(value));
}

export function chosenLooks(session: Session, optionId?: string): Look[] {
  return piecesOf(session, optionId)
    .filter((piece) => piece.color || piece.imageUrl)
    .map((piece) => ({ ...piece, isTexture: true }));
}

/** What a layer shows with the current choices, which may be nothing. */
export function looksOf(session: Session, layer: Layer): Look[] {
  const [finish] = chosenLooks(session, layer.colorOptionId);
  const color = finish?.color ?? layer.color;
  const own = layer.imageUrl ? { imageUrl: layer.imageUrl, color } : (finish ?? { color });
  if (!layer.blockId) return [own];

  const variable = session.product?.variables.find(({ id }) => id === layer.blockId);
  if (variable) {
    const value = Number(valueOfVariable(session, variable));
    return (layer.atLeast ? value >= Number(layer.atLeast) : value > 0) ? [own] : [];
  }
  let pieces = piecesOf(session, layer.blockId);
  if (layer.position) {
    let left = Number(layer.position);
    const reaches = ({ count }: Piece) => {
      left -= count;
      return left <= 0;
    };
    pieces = pieces.filter(reaches).slice(0, 1);
  }
  pieces = pieces.filter(({ value }) => value === (layer.value ?? value));
  // A layer with no picture of its own shows those of the chosen variants, or the typed text.
  const theirs = layer.imageUrl ? [] : pieces.filter((piece) => piece.imageUrl || piece.text);
  if (theirs.length) return theirs.map((piece) => ({ ...piece, color }));
  return pieces.length && (layer.imageUrl || finish || color) ? [own] : [];
}
