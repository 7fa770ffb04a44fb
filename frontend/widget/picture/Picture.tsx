import { useId } from "preact/hooks";
import type { Drawing, Product } from "../../shared/api-types";
import { abridged, showMeasure } from "../../shared/numbers";
import type { Session } from "../session";
import { onServer } from "../source";
import { useLanguage } from "../words";
import { type Box, frameOf, place, type Side, sideOf, VIEW } from "./geometry";
import { chosenLooks, type Look, looksOf } from "./looks";

const SAMPLE = 44;
const INSET = 96;

export function Picture({ session, product }: { session: Session; product: Product }) {
  const { drawing, imageUrl } = product;
  if (!drawing && !imageUrl) return null;
  return (
    <div class={drawing ? "stage live" : "stage"}>
      {drawing ? (
        <Drawn {...{ session, product, drawing }} />
      ) : (
        <img class="picture" part="picture" src={onServer(imageUrl ?? "")} alt="" />
      )}
    </div>
  );
}

/** It shows nothing that the controls do not say, so screen readers pass over it. */
function Drawn({
  session,
  product,
  drawing,
}: {
  session: Session;
  product: Product;
  drawing: Drawing;
}) {
  const across = sideOf(session, drawing.widthVariableId, drawing.width, 1);
  const down = sideOf(session, drawing.heightVariableId, drawing.height, +drawing.heightFactor);
  const frame = frameOf(across, down);
  const samples = drawing.sampleOptionIds.flatMap((id) => chosenLooks(session, id));
  const fit = across.variable || down.variable ? "none" : undefined;
  return (
    <svg class="picture" part="picture" viewBox={`0 0 ${VIEW.width} ${VIEW.height}`} aria-hidden>
      {drawing.layers.map((layer, index) =>
        looksOf(session, layer).map((look, nth) => (
          <Shape key={`${index} ${nth}`} look={look} box={place(layer, frame)} fit={fit} />
        )),
      )}
      <Dimension side={across} x={frame.x} y={frame.y + frame.height + 30} length={frame.width} />
      <Dimension
        side={down}
        x={frame.x + frame.width + 44}
        y={frame.y + frame.height}
        length={frame.height}
        isUpright
      />
      <g class="samples">
        {samples.map((look, index) => (
          <Shape
            key={index}
            look={look}
            box={{ x: 12, y: 12 + index * (SAMPLE + 8), width: SAMPLE, height: SAMPLE }}
          />
        ))}
        {drawing.showsInset && (
          <Shape
            look={{ imageUrl: product.imageUrl }}
            box={{ x: 12, y: VIEW.height - INSET - 12, width: INSET, height: INSET }}
          />
        )}
      </g>
    </svg>
  );
}

function Shape({ look, box, fit }: { look: Look; box: Box; fit?: string }) {
  const id = useId();
  const { color, imageUrl, text, isTexture } = look;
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
        href={onServer(imageUrl)}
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
  isUpright?: boolean;
}) {
  const { locale } = useLanguage();
  const { side, x, y, length } = props;
  if (!side.variable) return null;
  return (
    <g class="dimension" transform={`translate(${x} ${y}) rotate(${props.isUpright ? -90 : 0})`}>
      <path d={`M0 -7v14M0 0h${length}m0 -7v14`} />
      <text x={length / 2} y="22">
        {side.value ? showMeasure(abridged(side.value), side.variable.unit, locale) : "?"}
      </text>
    </g>
  );
}
