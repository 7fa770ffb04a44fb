/** Shows how publishing the draft would move prices. */
import { useState } from "preact/hooks";
import type { Decimal } from "../../shared/json";
import type { Impact, Move } from "../../shared/openapi";
import type { Draft } from "../draft/Draft";
import { listed, showCount } from "../text";
import { ShowExample } from "./examples";
import { AllClear } from "./Findings";
import { Running, useImpact } from "./runs";

/** What the draft does to prices, against the published version. */
export function ImpactOfDraft({ draft, most }: { draft: Draft; most?: number }) {
  const [isRecorded, setRecorded] = useState(true);
  const run = useImpact(draft, isRecorded);
  return (
    <Running run={run} doing="Comparing">
      {(impact) => (
        <>
          <p class="hint">
            {sourceOf(impact)}{" "}
            {(impact.source === "recorded" || !isRecorded) && (
              <button type="button" class="audit-link" onClick={() => setRecorded(!isRecorded)}>
                Compare {isRecorded ? "what can be chosen" : "what was asked for"} instead
              </button>
            )}
          </p>
          <Outcome impact={impact} most={most} />
        </>
      )}
    </Running>
  );
}

function sourceOf({ source, exhaustive, compared }: Impact): string {
  const count = showCount(compared);
  const s = compared === "1" ? "" : "s";
  if (source === "recorded")
    return `Repriced the newest recorded calculations and quote lines: ${count} in all.`;
  return exhaustive
    ? `Repriced every combination of options at its limits and breaks: ${count} in all.`
    : `Repriced a sample of ${count} configuration${s}.`;
}

function Outcome({ impact, most }: { impact: Impact; most?: number }) {
  const { rose, fell, noLongerPriced, newlyPriced, unchanged, unpriced } = impact;
  const figures: [string, Decimal, string][] = [
    ["Fall", fell, "down"],
    ["Stay the same", unchanged, ""],
    ["Rise", rose, "up"],
    ["Lose their price", noLongerPriced, "lost"],
  ];
  if (newlyPriced !== "0") figures.push(["Gain a price", newlyPriced, ""]);
  if (unpriced !== "0") figures.push(["Still have no price", unpriced, ""]);
  const isStill = [rose, fell, noLongerPriced, newlyPriced].every((count) => count === "0");
  return (
    <>
      {impact.currencyChanged && (
        <p class="notice warning">The currency has changed, so only the figures are compared.</p>
      )}
      {isStill ? (
        <AllClear>None of these prices changes.</AllClear>
      ) : (
        <dl class="audit-figures">
          {figures.map(([name, count, look]) => (
            <div key={name} class={count === "0" ? "" : look}>
              <dt>{name}</dt>
              <dd>{showCount(count)}</dd>
            </div>
          ))}
        </dl>
      )}
      {impact.largestMoves.length > 0 && <Chart impact={impact} />}
      <Moves title="Losing their price" moves={impact.lost.slice(0, most)} />
      <Moves title="Largest moves" moves={impact.largestMoves.slice(0, most)} />
    </>
  );
}

function Chart({ impact: { bands, unchanged } }: { impact: Impact }) {
  const bar = ({ rising, over, upTo, count }: Impact["bands"][number]) => ({
    label: `${rising ? "↑" : "↓"} ${upTo === null ? `over ${over}%` : `${over}–${upTo}%`}`,
    look: rising ? "up" : "down",
    count,
  });
  const bars = [
    ...bands.filter((band) => !band.rising).map(bar),
    { label: "Same", look: "", count: unchanged },
    ...bands.filter((band) => band.rising).map(bar),
  ];
  const tallest = Math.max(...bars.map(({ count }) => Number(count)));
  return (
    <ul class="impact-chart" aria-label="Prices by how far they move">
      {bars.map(({ label, look, count }) => (
        <li key={label} class={look}>
          <span class={count === "0" ? "unseen" : ""}>{showCount(count)}</span>
          {count !== "0" && <i style={{ height: `${(Number(count) / tallest) * 72}px` }} />}
          <small>{label}</small>
        </li>
      ))}
    </ul>
  );
}

function Moves({ title, moves }: { title: string; moves: Move[] }) {
  if (!moves.length) return null;
  return (
    <div>
      <h3>{title}</h3>
      <ul class="audit-list">
        {moves.map((move, index) => (
          <li key={index}>
            <div>
              <strong>
                {move.formattedBefore} → {move.formattedAfter ?? "no price"}
              </strong>{" "}
              {move.percent !== null && (
                <span class={`badge ${move.percent.startsWith("-") ? "down" : "up"}`}>
                  {move.percent.startsWith("-")
                    ? move.percent.replace("-", "−")
                    : `+${move.percent}`}
                  %
                </span>
              )}
              <p class="hint">
                {move.description}
                {move.customerId && `, for customer ${move.customerId}`}
                {move.quotes.length > 0 && `. Quoted in ${listed(move.quotes)}`}.
              </p>
              {move.reason && <p>{move.reason}</p>}
            </div>
            <div class="actions">
              <ShowExample example={move.example} customer={move.customerId} />
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}
