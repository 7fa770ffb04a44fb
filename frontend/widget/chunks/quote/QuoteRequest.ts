/** A request for a quote: its items, the shopper's details, and sending it. */
import type { Choices, Fault, Price, Quote } from "../../../shared/api-types";
import type { Session } from "../../session";
import { expectationsOf, faultsOf, isDefinitive, noticeFor } from "../core";

export interface Item {
  choices: Choices;
  price: Price;
  /** The request's `context` when `price` was fetched. Under any other, the price is not shown. */
  context: string;
  label: string;
  quantity: string;
  /** Whether it stays in the request when the shopper goes on to configure another. */
  isKept?: boolean;
}

export const CONTACT_FIELDS = ["name", "email", "company", "phone"] as const;

/** The state behind the dialog. It outlives the dialog, so closing that loses nothing. */
export class QuoteRequest {
  items: Item[] = [];
  typed = { name: "", email: "", company: "", phone: "", message: "" };
  isOpen = false;
  isBusy = false;
  notice: "failed" | "changed" | "revised" | null = null;
  faults: Fault[] = [];
  quote: Quote | null = null;

  /** An idempotency key for each body, so that sending the same again makes no second quote. */
  #keys = new Map<string, string>();

  constructor(
    readonly session: Session,
    private readonly onQuote: (quote: Quote) => void,
  ) {}

  get kept(): Item[] {
    return this.items.filter((item) => item.isKept);
  }

  /** The customer, tax region and locale, which the shop may change at any time. */
  get context(): string {
    return JSON.stringify(this.session.host.context());
  }

  change(changes: Partial<QuoteRequest>): void {
    Object.assign(this, changes);
    this.session.host.update();
  }

  /** Opens the dialog with the items kept so far, and the one on screen. */
  open(): void {
    const { session, context } = this;
    const { price } = session;
    const draft = this.items.find((item) => !item.isKept);
    const current = price
      ? [
          {
            label: "",
            quantity: "1",
            ...draft,
            choices: session.visibleChoices(price),
            price,
            context,
          },
        ]
      : [];
    const items = [...this.kept, ...current];
    if (this.isBusy) this.change({ isOpen: true });
    else if (items.length) this.#showItems(items, { quote: null });
  }

  remove(item: Item): void {
    this.#showItems(this.items.filter((other) => other !== item));
  }

  keepAndClose(): void {
    for (const item of this.items) item.isKept = true;
    this.change({ isOpen: false });
  }

  /** Prices the items that are out of date. Call it once the session has read the product. */
  refresh(): void {
    const { session, context } = this;
    this.items.forEach(async (item) => {
      if (item.context === context) return;
      const body = { ...item.choices, ...session.host.context() };
      const price = await session.source.price(body).catch(() => null);
      if (!price?.success || context !== this.context) return;
      // An item's choices change only under the notice that says so.
      if (this.notice === "revised") item.choices = session.visibleChoices(price);
      Object.assign(item, { price, context });
      session.host.update();
    });
  }

  async send(): Promise<void> {
    if (this.isBusy) return;
    this.change({ isBusy: true, notice: null, faults: [] });
    const body = this.#body();
    const reply = await this.session.source.quote?.(body, this.#keyFor(body)).catch(() => null);
    if (reply?.success) {
      this.change({ isOpen: true, quote: reply.quote, items: [] });
      this.onQuote(reply.quote);
    } else {
      this.session.host.report(reply?.error);
      if (isDefinitive(reply)) this.session.reload(); // a publish may be the cause
      this.notice = reply ? noticeFor(reply.error) : "failed";
      if (reply && this.notice) for (const item of this.items) item.context = "";
      else if (reply) this.faults = faultsOf(reply.error);
    }
    this.change({ isBusy: false });
  }

  #showItems(items: Item[], changes?: Partial<QuoteRequest>): void {
    this.change({ items, isOpen: true, notice: null, faults: [], ...changes });
  }

  #body(): object {
    const { customerToken, locale, taxRegion } = this.session.host.context();
    const filled = (text: string) => text.trim() || undefined;
    return {
      contact: Object.fromEntries(CONTACT_FIELDS.map((name) => [name, filled(this.typed[name])])),
      message: filled(this.typed.message),
      locale,
      customerToken,
      items: this.items.map(({ choices, price, label, quantity }) => ({
        ...choices,
        taxRegion,
        label: filled(label),
        quantity: Number(quantity),
        ...expectationsOf(price),
      })),
    };
  }

  #keyFor(body: object): string {
    const content = JSON.stringify(body);
    // Not randomUUID, which a shop on plain http lacks.
    const key = this.#keys.get(content) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
    this.#keys.set(content, key);
    return key;
  }
}
