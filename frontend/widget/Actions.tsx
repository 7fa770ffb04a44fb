import { useState } from "preact/hooks";
import { QuoteDialog } from "./quote/QuoteDialog";
import type { QuoteRequest } from "./quote/QuoteRequest";
import type { Session } from "./session";
import { useLanguage } from "./words";

export interface Selling {
  /** Of cart, quote and link, those that the shop wants. */
  buttons: string[];
  isAdding: boolean;
  addToCart(): void;
  request: QuoteRequest;
  link(): string;
}

export function Actions({ session, selling }: { session: Session; selling: Selling }) {
  const { words } = useLanguage();
  const { buttons, request } = selling;
  const { price, outcome, product } = session;
  if (!buttons.length || !product) return null;
  const hasQuote = buttons.includes("quote");
  const isOnRequest = outcome?.state === "priced" && !outcome.price.amountsDue;
  const hasCart = buttons.includes("cart");
  const kept = request.kept.length;
  // They are never `disabled`, which would take the focus away with each new price.
  return (
    <div class="actions" part="actions">
      {hasCart && (
        <button
          type="button"
          class={isOnRequest ? "button" : "button primary"}
          part="button add-to-cart"
          aria-disabled={!price?.amountsDue || selling.isAdding}
          // The second half of a double click must not accept a price that has just changed.
          onClick={(event) => event.detail < 2 && selling.addToCart()}
        >
          {words.addToCart}
        </button>
      )}
      {hasQuote && (
        <button
          type="button"
          class={hasCart && !isOnRequest ? "button" : "button primary"}
          part="button quote"
          aria-haspopup="dialog"
          aria-disabled={!price && !kept}
          onClick={() => request.open()}
        >
          {words.askForQuote}
          {kept > 0 && ` (${kept + Number(outcome?.state === "priced")})`}
        </button>
      )}
      {buttons.includes("link") && <CopyLink link={selling.link()} isReady={!!price} />}
      {hasQuote && <QuoteDialog request={request} />}
    </div>
  );
}

function CopyLink({ link, isReady }: { link: string; isReady: boolean }) {
  const { words } = useLanguage();
  const [copied, setCopied] = useState("");
  const [isByHand, setByHand] = useState(false);
  const copy = async () => {
    if (!isReady) return;
    try {
      await navigator.clipboard.writeText(link);
      setCopied(link);
    } catch {
      setByHand(true); // a page on plain http has no clipboard
    }
  };
  return (
    <div class="share" aria-live="polite">
      <button type="button" class="plain" part="link" aria-disabled={!isReady} onClick={copy}>
        {copied === link ? words.copied : words.copyLink}
      </button>
      {isByHand && (
        <input
          readOnly
          aria-label={words.copyLink}
          value={link}
          onFocus={(event) => event.currentTarget.select()}
        />
      )}
    </div>
  );
}
