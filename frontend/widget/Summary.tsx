/** The price: its breakdown, its total, and why there is none. */
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Billing, Price } from "../shared/api-types";
import { showMeasure, showNumber } from "../shared/numbers";
import { own } from "../shared/own";
import { ConnectionProblem } from "./ConnectionProblem";
import type { Session } from "./session";
import { fill, shownPrice, useLanguage } from "./words";
import { faultMessage, faultsOf } from "./words/faults";

/** How long the old total stays up. A reply usually comes sooner, and then nothing flickers. */
const UPDATING_DELAY_MS = 150;

interface Props {
  session: Session;
  /** The ids of the blocks that have a control, which shows their faults. */
  shownIds: string[];
  onReload(): void;
  children: ComponentChildren;
}

export function Summary({ session, shownIds, onReload, children }: Props) {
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
          {!isLate && <Faults session={session} shownIds={shownIds} />}
          <ConnectionProblem session={session} isLate={isLate} onReload={onReload} />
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

/** Whether a price has been pending for long enough to say so. */
function useIsLate(pending: boolean): boolean {
  const [isLate, setLate] = useState(false);
  useEffect(() => {
    setLate(false);
    const timer = pending ? setTimeout(() => setLate(true), UPDATING_DELAY_MS) : 0;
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

/** The faults of a refusal that no control shows. */
function Faults({ session, shownIds }: Pick<Props, "session" | "shownIds">) {
  const language = useLanguage();
  const { words } = language;
  const { outcome } = session;
  if (outcome?.state !== "refused") return null;
  const messages = faultsOf(outcome.error)
    .filter((fault) => !shownIds.includes(fault.blockId ?? ""))
    .map((fault) => faultMessage(fault, session.product, language));
  return (
    <p class="fault" part="error">
      {[...new Set(messages)].join(" ") || words.seeAbove}
    </p>
  );
}
