/** A quote's status badge and its list of totals. */
import type { Quote } from "../../shared/openapi";

/** How each status is worded and coloured. */
export const STATUSES: Record<Quote["status"], { text: string; look: string }> = {
  new: { text: "New", look: "fresh" },
  sent: { text: "Sent", look: "changed" },
  accepted: { text: "Accepted", look: "live" },
  declined: { text: "Declined", look: "failed" },
  expired: { text: "Expired", look: "" },
};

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
