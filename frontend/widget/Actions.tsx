/** The buttons under the total: Add to cart, Request a quote and Copy link. */
import { useState } from "preact/hooks";
import { chunks } from "./chunks/loader";
import type { QuoteLauncher } from "./QuoteLauncher";
import type { Session } from "./session";
import { useLanguage } from "./words";

/** What a shopper can do with a configuration on the shop's page. */
export interface ShopActions {
  /** Of cart, quote and link, those that the shop wants. */
  buttons: string[];
  isAdding: boolean;
  addToCart(): void;
  quote: QuoteLauncher;
  /** The page's address, with the choices in it. */
  link(): string;
  /** Loads the page anew, keeping the choices. */
  reloadPage(): void;
}

export function Actions({ session, actions }: { session: Session; actions: ShopActions }) {
  const { words } = useLanguage();
  const { buttons, quote } = actions;
  const { price, outcome, product } = session;
  if (!buttons.length || !product) return null;
  const hasQuote = buttons.includes("quote");
  const isOnRequest = outcome?.state === "priced" && !outcome.price.amountsDue;
  const hasCart = buttons.includes("cart");
  const keptItems = quote.request?.kept.length ?? 0;
  const itemCount = keptItems + (outcome?.state === "priced" ? 1 : 0);
  // The buttons are never `disabled`, which would take the focus away with each new price.
  return (
    <div class="actions" part="actions">
      {hasCart && (
        <button
          type="button"
          class={isOnRequest ? "button" : "button primary"}
          part="button add-to-cart"
          aria-disabled={!price?.amountsDue || actions.isAdding}
          // The second half of a double click must not accept a price that has just changed.
          onClick={(event) => event.detail < 2 && actions.addToCart()}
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
          aria-disabled={(!price && !keptItems) || quote.isLoading}
          aria-busy={quote.isLoading}
          onClick={() => quote.open()}
        >
          {words.askForQuote}
          {keptItems > 0 && ` (${itemCount})`}
        </button>
      )}
      {buttons.includes("link") && <CopyLink link={actions.link()} isReady={!!price} />}
      {hasQuote && quote.request && chunks.quote && (
        <chunks.quote.QuoteDialog request={quote.request} />
      )}
    </div>
  );
}

function CopyLink({ link, isReady }: { link: string; isReady: boolean }) {
  const { words } = useLanguage();
  const [copied, setCopied] = useState("");
  const [showsLink, setShowsLink] = useState(false);
  const copy = async () => {
    if (!isReady) return;
    try {
      await navigator.clipboard.writeText(link);
      setCopied(link);
    } catch {
      setShowsLink(true); // a page on plain http has no clipboard
    }
  };
  return (
    <div class="share" aria-live="polite">
      <button type="button" class="plain" part="link" aria-disabled={!isReady} onClick={copy}>
        {copied === link ? words.copied : words.copyLink}
      </button>
      {showsLink && (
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
