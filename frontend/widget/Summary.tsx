import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Billing, Price } from "../shared/api-types";
import { showMeasure, showNumber } from "../shared/numbers";
import { own } from "../shared/own";
import type { Session } from "./session";
import { fill, shownPrice, useLanguage } from "./words";
import { faultsOf, worded } from "./words/faults";

/** A reply usually comes sooner than this, and then the total does not flicker. */
const GRACE_MS = 150;

interface Props {
  session: Session;
  /** The blocks that have a control, beside which their faults stand. */
  shownIds: string[];
}

export function Summary({ session, shownIds, children }: Props & { children: ComponentChildren }) {
  const { words, locale, translated } = useLanguage();
  const { outcome, pending, notice } = session;
  const isLate = useIsLate(pending);
  const price = outcome?.state === "priced" ? outcome.price : null;
  const tax = price && `${price.taxLabel} (${showNumber(price.taxRate, locale)}%)`;
  const hasTaxInside = price?.taxEnabled && price.formattedTax && !hasTaxLine(price);
  const note = price?.listNote;
  const billing = price?.amounts && price.billing;
  return (
    <div class={isLate ? "summary late" : "summary"} part="summary">
      {price?.amounts && <Breakdown price={price} tax={tax ?? ""} />}
      <div class="checkout">
        <div class="total-bar" role="status" aria-busy={pending} tabIndex={-1}>
          <div class="total-row">
            <span>{words.total}</span>{" "}
            <strong part="total" class={price?.amounts && !isLate ? "amount" : ""}>
              {isLate ? words.updating : shownPrice(price?.formatted ?? words.noPrice, words)}
            </strong>
            {billing && !isLate && <small> {words.perMonth}</small>}
          </div>
          {hasTaxInside && (
            <p class="tax-note">
              {price.taxExempt ? words.exempt : fill(words.includes, price.formattedTax, tax)}
            </p>
          )}
          {billing && <Term billing={billing} />}
          {note && <p class="tax-note">{own(translated?.listNotes, note.code) ?? note.message}</p>}
          {!isLate && <Problems session={session} shownIds={shownIds} />}
          {notice && !pending && (
            <p class={`notice ${notice}`} part="notice">
              {words[notice]}
            </p>
          )}
        </div>
        {children}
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

function Term({ billing }: { billing: Billing }) {
  const { words, locale } = useLanguage();
  const { months, formattedDue, formattedSaving, savingPercent } = billing;
  return (
    <p class="term" part="term">
      {formattedSaving && (
        <span class="saving">
          {fill(words.saving, formattedSaving, showMeasure(savingPercent ?? "", "", locale))}
        </span>
      )}{" "}
      {months !== "1" && fill(words.forTerm, formattedDue, months)}
    </p>
  );
}

function hasTaxLine(price: Price): boolean {
  return price.taxEnabled && price.taxMode === "exclusive" && !price.taxExempt;
}

function Breakdown({ price, tax }: { price: Price; tax: string }) {
  const { words, translated } = useLanguage();
  const lines = (price.adjustments ?? []).map((line, index) => ({
    name: own(translated?.lines, line.kind ?? "") ?? line.blockName,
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

function Problems({ session, shownIds }: Props) {
  const language = useLanguage();
  const { words } = language;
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
  const messages = faultsOf(outcome.error)
    .filter((fault) => !shownIds.includes(fault.blockId ?? ""))
    .map((fault) => worded(fault, session.product, language));
  return (
    <p class="fault" part="error">
      {[...new Set(messages)].join(" ") || words.seeAbove}
    </p>
  );
}
