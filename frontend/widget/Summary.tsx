import { useEffect, useState } from "preact/hooks";
import type { Price } from "../shared/api-types";
import { showNumber } from "../shared/numbers";
import type { Session } from "./session";
import { words } from "./words";

/** A reply usually comes sooner than this, and then the total does not flicker. */
const GRACE_MS = 150;

interface Props {
  session: Session;
  locale: string;
  /** The blocks that have a control, beside which their faults stand. */
  shownIds: string[];
}

export function Summary({ session, locale, shownIds }: Props) {
  const { outcome, pending } = session;
  const isLate = useIsLate(pending);
  const price = outcome?.state === "priced" ? outcome.price : null;
  const tax = price && `${price.taxLabel} (${showNumber(price.taxRate, locale)}%)`;
  const hasTaxInside = price?.taxEnabled && price.formattedTax && !hasTaxLine(price);
  return (
    <div class={isLate ? "summary late" : "summary"} part="summary">
      {price?.amounts && <Breakdown price={price} tax={tax ?? ""} />}
      <div class="total-bar" role="status" aria-busy={pending}>
        <div class="total-row">
          <span>{words.total}</span>{" "}
          <strong part="total" class={price?.amounts && !isLate ? "amount" : ""}>
            {isLate ? words.updating : (price?.formatted ?? words.noPrice)}
          </strong>
        </div>
        {hasTaxInside && (
          <p class="tax-note">{words.includes(price.formattedTax ?? "", tax ?? "")}</p>
        )}
        {!isLate && <Problems session={session} shownIds={shownIds} />}
      </div>
    </div>
  );
}

function useIsLate(pending: boolean): boolean {
  const [isLate, setLate] = useState(false);
  useEffect(() => {
    setLate(false);
    const timer = pending ? setTimeout(() => setLate(true), GRACE_MS) : 0;
    return () => clearTimeout(timer);
  }, [pending]);
  return isLate && pending;
}

function hasTaxLine(price: Price): boolean {
  return price.taxEnabled && price.taxMode === "exclusive";
}

function Breakdown({ price, tax }: { price: Price; tax: string }) {
  const lines = (price.adjustments ?? []).map((line, index) => ({
    name: line.blockName,
    amount: price.formattedAdjustments?.[index],
  }));
  if (Number(price.basePrice ?? 0)) {
    lines.unshift({ name: words.basePrice, amount: price.formattedBasePrice ?? "" });
  }
  if (!lines.length && !hasTaxLine(price)) return null;
  return (
    <table class="breakdown" part="breakdown" aria-label={words.breakdown}>
      <tbody>
        {lines.map((line, index) => (
          <Line key={index} {...line} />
        ))}
      </tbody>
      {hasTaxLine(price) && (
        <tfoot>
          <Line name={words.subtotal} amount={price.formattedSubtotal} />
          <Line name={tax} amount={price.formattedTax} />
        </tfoot>
      )}
    </table>
  );
}

function Line({ name, amount }: { name: string; amount?: string | null }) {
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>{amount}</td>
    </tr>
  );
}

function Problems({ session, shownIds }: Omit<Props, "locale">) {
  const { outcome } = session;
  if (outcome?.state === "unreachable") {
    return (
      <p class="fault" part="error">
        {words.unreachable}
        <button type="button" onClick={() => session.reprice()}>
          {words.retry}
        </button>
      </p>
    );
  }
  if (outcome?.state !== "refused") return null;
  const { details, message } = outcome.error;
  const unplaced = details.filter((fault) => !shownIds.includes(fault.blockId ?? ""));
  const messages = details.length ? unplaced.map((fault) => fault.message) : [message];
  return (
    <p class="fault" part="error">
      {messages.join(" ") || words.seeAbove}
    </p>
  );
}
