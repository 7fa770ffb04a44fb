/** A quote's status badge and its list of totals. */
import type { Figures, Quote } from "./types";
import { STATUSES } from "./types";

export function StatusBadge({ status }: { status: Quote["status"] }) {
  return <span class={`badge ${STATUSES[status].look}`}>{STATUSES[status].text}</span>;
}

export function Totals({ figures }: { figures: Figures }) {
  return (
    <dl class="totals">
      {figures.formattedTotals.map(({ label, amount, isGrand }) => (
        <div key={label} class={isGrand ? "grand" : ""}>
          <dt>{label}</dt>
          <dd>{amount}</dd>
        </div>
      ))}
    </dl>
  );
}
