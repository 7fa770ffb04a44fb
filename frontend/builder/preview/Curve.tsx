/** Plots the price against one variable. */
import type { CurvePoint, PreviewCurveReply } from "../../shared/openapi";
import "uplot/dist/uPlot.min.css";
import { useEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import type { Decimal } from "../../shared/json";
import { api } from "../api";
import { useDraft } from "../draft/context";
import { blocksOf } from "../draft/queries";
import { showValue } from "../text";
import { namedChoices } from "../ui/choices";
import { SelectField } from "../ui/fields";
import { Loaded, useLoad } from "../ui/loading";
import { insight } from "./insight";

export function Curve() {
  const draft = useDraft();
  const variables = blocksOf(draft.saved.value, "variable").filter(
    (it) => it.enabled && !it.variableFormula,
  );
  const [pickedId, setPickedId] = useState("");
  const variable = variables.find(({ id }) => id === pickedId) ?? variables[0];
  const { asked, revision } = insight.value ?? {};
  const key = variable?.variableKey ?? "";
  const body = { ...asked, variables: { ...asked?.variables, [key]: null }, variable: key };
  const reply = useLoad(
    async () =>
      variable
        ? api<PreviewCurveReply>("POST", `${draft.path}/preview/curve`, body)
        : { points: [] },
    JSON.stringify([body, revision]),
  );
  if (!variable)
    return <p class="hint">Add a size or a number to see how the price changes with it.</p>;
  const show = (value: Decimal) =>
    `${showValue(value, draft.saved.value.settings.locale)} ${variable.variableUnit ?? ""}`.trim();
  return (
    <>
      <div class="label-beside">
        <SelectField
          label="Price by"
          choices={namedChoices(variables)}
          value={variable.id}
          onChange={setPickedId}
        />
      </div>
      <Loaded load={reply}>{({ points }) => <Plot points={points} show={show} />}</Loaded>
    </>
  );
}

function Plot({ points, show }: { points: CurvePoint[]; show(value: Decimal): string }) {
  const host = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<CurvePoint | undefined>();
  useEffect(() => {
    if (!host.current) return;
    const axis = {
      stroke: "#566074",
      font: "11px sans-serif",
      grid: { stroke: "#eceef3", width: 1 },
      ticks: { show: false },
    };
    const plot = new uPlot(
      {
        width: host.current.clientWidth,
        height: 150,
        legend: { show: false },
        cursor: { y: false, drag: { x: false, y: false } },
        scales: { x: { time: false } },
        axes: [
          { ...axis, size: 24 },
          { ...axis, size: 48 },
        ],
        series: [
          {},
          { stroke: "#2952cc", fill: "#2952cc14", width: 2, points: { show: points.length < 12 } },
        ],
        hooks: { setCursor: [({ cursor }) => setPointed(points[cursor.idx ?? -1])] },
      },
      [
        points.map((it) => Number(it.value)),
        points.map((it) => (it.gross === null ? null : Number(it.gross))),
      ],
      host.current,
    );
    return () => plot.destroy();
  }, [points]);
  const describe = (point: CurvePoint) =>
    `${point.formatted ?? "No price"} at ${show(point.value)}`;
  const priced = points.filter((point) => point.gross !== null);
  const [first, last] = [priced[0], priced.at(-1)];
  const range =
    first && last
      ? `From ${describe(first)} to ${describe(last)}`
      : "Nothing in this range has a price.";
  return (
    <figure>
      <div ref={host} />
      <figcaption class="hint">{pointed ? describe(pointed) : range}</figcaption>
    </figure>
  );
}
