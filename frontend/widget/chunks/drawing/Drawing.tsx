/** Draws a product in SVG: its layers, its dimension lines and samples of what is chosen. */
import type { Product } from "../../../shared/api-types";
import type { Session } from "../../session";
import { abridged, serverUrl, showMeasure, useId, useLanguage } from "../core";
import { type Appearance, appearancesOf, chosenAppearances } from "./appearance";
import { type Box, frameOf, place, type Side, sideOf, VIEW } from "./geometry";

const SAMPLE_SIZE = 44;
const INSET_SIZE = 96;

interface Props {
  session: Session;
  product: Product;
  drawing: NonNullable<Product["drawing"]>;
}

export function Drawing({ session, product, drawing }: Props) {
  const heightFactor = Number(drawing.heightFactor);
  const width = sideOf(session, drawing.widthVariableId, drawing.width, 1);
  const height = sideOf(session, drawing.heightVariableId, drawing.height, heightFactor);
  const frame = frameOf(width, height);
  const samples = drawing.sampleOptionIds.flatMap((id) => chosenAppearances(session, id));
  const fit = width.variable || height.variable ? "none" : undefined;
  return (
    <>
      {drawing.layers.map((layer, index) =>
        appearancesOf(session, layer).map((appearance, nth) => (
          <Shape
            key={`${index} ${nth}`}
            appearance={appearance}
            box={place(layer, frame)}
            fit={fit}
          />
        )),
      )}
      <Dimension side={width} x={frame.x} y={frame.y + frame.height + 30} length={frame.width} />
      <Dimension
        side={height}
        x={frame.x + frame.width + 44}
        y={frame.y + frame.height}
        length={frame.height}
        isVertical
      />
      <g class="samples">
        {samples.map((appearance, index) => (
          <Shape
            key={index}
            appearance={appearance}
            box={{
              x: 12,
              y: 12 + index * (SAMPLE_SIZE + 8),
              width: SAMPLE_SIZE,
              height: SAMPLE_SIZE,
            }}
          />
        ))}
        {drawing.showsInset && (
          <Shape
            appearance={{ imageUrl: product.imageUrl }}
            box={{ x: 12, y: VIEW.height - INSET_SIZE - 12, width: INSET_SIZE, height: INSET_SIZE }}
          />
        )}
      </g>
    </>
  );
}

function Shape({ appearance, box, fit }: { appearance: Appearance; box: Box; fit?: string }) {
  const id = useId();
  const { color, imageUrl, text, isTexture } = appearance;
  if (text) {
    return (
      <text
        x={box.x + box.width / 2}
        y={box.y + box.height / 2}
        font-size={box.height}
        fill={color ?? undefined}
      >
        {text}
      </text>
    );
  }
  if (!imageUrl) return <rect {...box} fill={color ?? "#c9cfdb"} stroke="#0002" />;
  const isTinted = color && !isTexture;
  return (
    <>
      {isTinted && (
        // Multiplies by the colour: white takes it on, and shading stays.
        <filter id={id} color-interpolation-filters="sRGB">
          <feFlood flood-color={color} />
          <feComposite in2="SourceGraphic" operator="arithmetic" k1="1" />
        </filter>
      )}
      <image
        {...box}
        href={serverUrl(imageUrl)}
        preserveAspectRatio={isTexture ? "xMidYMid slice" : fit}
        filter={isTinted ? `url(#${id})` : undefined}
      />
    </>
  );
}

function Dimension(props: {
  side: Side;
  x: number;
  y: number;
  length: number;
  isVertical?: boolean;
}) {
  const { locale } = useLanguage();
  const { side, x, y, length } = props;
  if (!side.variable) return null;
  return (
    <g class="dimension" transform={`translate(${x} ${y}) rotate(${props.isVertical ? -90 : 0})`}>
      <path d={`M0 -7v14M0 0h${length}m0 -7v14`} />
      <text x={length / 2} y="22">
        {side.value ? showMeasure(abridged(side.value), side.variable.unit, locale) : "?"}
      </text>
    </g>
  );
}
