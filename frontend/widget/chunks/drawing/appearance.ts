/** Works out which colour, picture or text a drawing's layer shows for the current choices. */
import type { Layer } from "../../../shared/api-types";
import type { Session } from "../../session";
import { blockState, countsOf, selectionOf, valueOfVariable } from "../core";

/** One thing to draw: a text, else a picture, else a panel. */
export interface Appearance {
  color?: string | null;
  imageUrl?: string | null;
  text?: string;
  /** A sample of a material, which is cropped to fit and has its colour already. */
  isTexture?: boolean;
}

interface Piece extends Appearance {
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
  const state = blockState(session, option.id);
  return option.variants
    .map((variant) => ({ ...variant, count: counts.get(variant.value) ?? 0 }))
    .filter(({ value, count }) => count > 0 && !state.hides(value));
}

/** The nth piece, counting from 1 and each as often as it is chosen. Empty if there are fewer. */
function pieceAt(pieces: Piece[], position: number): Piece[] {
  let counted = 0;
  for (const piece of pieces) {
    counted += piece.count;
    if (counted >= position) return [piece];
  }
  return [];
}

/** The colours and textures of what is chosen in an option. */
export function chosenAppearances(session: Session, optionId?: string): Appearance[] {
  return piecesOf(session, optionId)
    .filter((piece) => piece.color || piece.imageUrl)
    .map((piece) => ({ ...piece, isTexture: true }));
}

/** What a layer shows with the current choices, which may be nothing. */
export function appearancesOf(session: Session, layer: Layer): Appearance[] {
  const [finish] = chosenAppearances(session, layer.colorOptionId);
  const color = finish?.color ?? layer.color;
  const ofLayer = layer.imageUrl ? { imageUrl: layer.imageUrl, color } : (finish ?? { color });
  if (!layer.blockId) return [ofLayer];

  const variable = session.product?.variables.find(({ id }) => id === layer.blockId);
  if (variable) {
    const value = Number(valueOfVariable(session, variable));
    return (layer.atLeast ? value >= Number(layer.atLeast) : value > 0) ? [ofLayer] : [];
  }
  let pieces = piecesOf(session, layer.blockId);
  if (layer.position) pieces = pieceAt(pieces, Number(layer.position));
  pieces = pieces.filter(({ value }) => value === (layer.value ?? value));
  // A layer with no picture of its own shows those of the chosen variants, or the typed text.
  const ofPieces = layer.imageUrl ? [] : pieces.filter((piece) => piece.imageUrl || piece.text);
  if (ofPieces.length) return ofPieces.map((piece) => ({ ...piece, color }));
  return pieces.length && (layer.imageUrl || finish || color) ? [ofLayer] : [];
}
