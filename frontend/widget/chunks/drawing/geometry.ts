/** Works out where a drawing's product and layers lie in the picture's frame. */
import type { Layer, Variable } from "../../../shared/api-types";
import type { Decimal } from "../../../shared/json";
import type { Session } from "../../session";
import { valueOfVariable } from "../core";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The product's place in the view, and how many of the view's units one of its own takes. */
export interface Frame extends Box {
  scale: number;
}

/** The product's width or its height. */
export interface Side {
  variable?: Variable;
  value?: Decimal;
  /** Its length in the unit of the width, or 0 where nothing gives it. */
  length: number;
  /** The length that the view makes room for. */
  reserved: number;
}

/** The `viewBox` of the frame in Picture.tsx. */
export const VIEW = { width: 640, height: 480 };
/** What is left of the view beside the dimension lines. */
const DRAWN = { width: 460, height: 372 };
/** The room left to grow: at 0 a product always fills the view, at 1 only its largest size does. */
const HEADROOM = 0.25;

export function sideOf(
  session: Session,
  variableId: string | null,
  fixed: Decimal | null,
  factor: number,
): Side {
  const variable = session.product?.variables.find(({ id }) => id === variableId);
  if (!variable) return { length: Number(fixed), reserved: Number(fixed) };
  const value = String(valueOfVariable(session, variable));
  const isDrawable = Number(value) > 0 && Number(value) < Infinity;
  const length = isDrawable ? Number(value) : Math.max(Number(variable.min), 0) || 1;
  // A maximum far above what is usual must not shrink the product to a dot.
  const spare = Math.min(Math.max(Number(variable.max) - length, 0) * HEADROOM, length);
  return { variable, value, length: length * factor, reserved: (length + spare) * factor };
}

/** Centres the product, with one scale for both sides. One with no dimensions fills the view. */
export function frameOf(across: Side, down: Side): Frame {
  const ratio = VIEW.height / VIEW.width;
  const ownWidth = across.length || down.length / ratio || VIEW.width;
  const ownHeight = down.length || ownWidth * ratio;
  const isMeasured = across.variable || down.variable;
  const space = isMeasured ? DRAWN : VIEW;
  const scale = Math.min(
    space.width / (across.reserved || ownWidth),
    space.height / (down.reserved || ownHeight),
  );
  const [width, height] = [ownWidth * scale, ownHeight * scale];
  const y = (VIEW.height - height) / 2 - (across.variable ? 12 : 0);
  return { x: (VIEW.width - width) / 2, y, width, height, scale };
}

export function place(layer: Layer, frame: Frame): Box {
  const { scale } = frame;
  const [x, width] = span(frame.width, scale, layer.left, layer.right, layer.width);
  const [y, height] = span(frame.height, scale, layer.top, layer.bottom, layer.height);
  return { x: frame.x + x, y: frame.y + y, width, height };
}

/** A layer's extent on one axis: at the given edge or centred, or stretched if it has no size. */
function span(
  whole: number,
  scale: number,
  start?: Decimal,
  end?: Decimal,
  size?: Decimal,
): [offset: number, length: number] {
  const [before, after] = [Number(start ?? 0) * scale, Number(end ?? 0) * scale];
  const length = size ? Number(size) * scale : Math.max(whole - before - after, 0);
  if (start || !size) return [before, length];
  return [end ? whole - after - length : (whole - length) / 2, length];
}
