import type { Choices, Fault, Price, Quote } from "../../shared/api-types";
import type { Session } from "../session";
import { isVerdict } from "../source";
import { faultsOf } from "../words/faults";

export interface Item {
  choices: Choices;
  price: Price;
  label: string;
  quantity: string;
  /** Whether it stays in the request when the shopper goes on to configure another. */
  isKept?: boolean;
}

export const CONTACT_FIELDS = ["name", "email", "company", "phone"] as const;

/** A request for a quote. It outlives its dialog, so closing that loses nothing. */
export class QuoteRequest {
  items: Item[] = [];
  typed = { name: "", email: "", company: "", phone: "", message: "" };
  isOpen = false;
  /** Whether to open as soon as the server has answered for what was just chosen. */
  awaitsPrice = false;
  isBusy = false;
  notice: "failed" | "changed" | null = null;
  faults: Fault[] = [];
  quote: Quote | null = null;

  /** By content, so that sending the same again can never make a second quote. */
  #keys = new Map<string, string>();

  constructor(
    readonly session: Session,
    private readonly onQuote: (quote: Quote) => void,
  ) {}

  get kept(): Item[] {
    return this.items.filter((item) => item.isKept);
  }

  change(changes: Partial<QuoteRequest>): void {
    Object.assign(this, changes);
    this.session.host.update();
  }

  /** With the items kept so far, and the one on screen. */
  open(): void {
    const { price, settled: choices } = this.session;
    const draft = this.items.find((item) => !item.isKept);
    const current = price ? [{ label: "", quantity: "1", ...draft, choices, price }] : [];
    const items = [...this.kept, ...current];
    if (this.isBusy) this.change({ isOpen: true });
    else if (items.length) this.#list(items, { quote: null });
  }

  remove(item: Item): void {
    this.#list(this.items.filter((other) => other !== item));
  }

  keepAndClose(): void {
    this.change({ isOpen: false, items: this.items.map((item) => ({ ...item, isKept: true })) });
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
      if (isVerdict(reply)) this.session.reload(); // a publish may be the cause
      if (!reply) this.notice = "failed";
      else if (reply.error.code === "price-changed") await this.#showNewPrices();
      else this.faults = faultsOf(reply.error);
    }
    this.change({ isBusy: false });
  }

  #list(items: Item[], changes?: Partial<QuoteRequest>): void {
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
        expectedGross: price.amountsDue?.gross,
        expectedCurrency: price.currency,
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

  async #showNewPrices(): Promise<void> {
    const { session } = this;
    this.notice = "changed";
    const reprice = async (item: Item, index: number) => {
      const body = { ...item.choices, ...session.host.context() };
      const reply = await session.source.price(body).catch(() => null);
      if (!isVerdict(reply)) this.notice = "failed";
      else if (reply.success) item.price = reply;
      else
        this.faults.push(...faultsOf(reply.error).map((it) => ({ ...it, path: `items.${index}` })));
    };
    await Promise.all(this.items.map(reprice));
  }
}
