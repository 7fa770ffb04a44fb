/** A quote's status badge and its list of totals. */
import type { Quote } from "../../shared/openapi";
import { STATUSES } from "./statuses";

export function StatusBadge({ status }: { status: Quote["status"] }) {
  return <span class={`badge ${STATUSES[status].look}`}>{STATUSES[status].text}</span>;
}

export function Totals({ figures }: { figures: Pick<Quote, "formattedTotals"> }) {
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
