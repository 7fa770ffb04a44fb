import type {
  Availability,
  Choices,
  Failure,
  Fault,
  Option,
  Price,
  Product,
  Refusal,
  Selection,
  Variable,
  VariableValue,
} from "../shared/api-types";
import { howMany, stillOffered, withSelection } from "./choices";
import { isVerdict, type Source } from "./source";

export type Outcome =
  | { state: "priced"; price: Price }
  | { state: "refused"; error: Refusal }
  | { state: "unreachable" };

export type Notice = "added" | "failed" | "changed" | "revised" | "dropped" | "unticked";

/** What a session needs of the element that shows it. */
export interface Host {
  /** What the shop sends with every request. */
  context(): { locale?: string; taxRegion?: string; customerToken?: string };
  /** The last chance to get ready for a new price before it is shown. */
  prepare(): Promise<unknown>;
  update(): void;
  /** Tells the shop of a refusal or, with none, that nothing answered. */
  report(error?: Refusal): void;
}

/** Often enough to follow a slider, and seldom enough to stay under the server's rate limit. */
const MIN_INTERVAL_MS = 60;

/** One shopper's visit to one product: what they chose, and what the server last said of it. */
export class Session {
  product: Product | null = null;
  outcome: Outcome | null = null;
  /** Whether `outcome` is about an earlier configuration than the one on screen. */
  pending = true;
  /** The server's defaults and rules. The browser works out neither. */
  resolved: Choices = { selections: {}, variables: {} };
  /** The same from the last price. A refusal leaves out what depends on the faulty value. */
  lastPriced = this.resolved;
  availability: Availability = { hidden: [], disabled: [] };
  notice: Notice | null = null;
  /** Whether the shopper has changed anything. */
  isTouched = false;
  /** Goes up with every change, so a reply to an earlier turn is known to be out of date. */
  turn = 0;

  #lastAsked = -Infinity;
  #timer = 0;
  #isProductStale = true;

  constructor(
    readonly source: Source,
    readonly host: Host,
    /** Only what the shopper has set. The rest follows the server's defaults. */
    public chosen: Choices,
    /** Whether `chosen` may be older than the product, as a link's may. */
    private readonly isRestored: boolean,
  ) {}

  /** The price of what is on screen, if there is one. */
  get price(): Price | null {
    return !this.pending && this.outcome?.state === "priced" ? this.outcome.price : null;
  }

  /** Every visible choice, defaults too, as the server last resolved them. */
  get settled(): Choices {
    return this.#visible(this.resolved, this.availability, this.chosen.billingPeriod);
  }

  /** Every choice that a shopper sees with a price, for the server to hold a cart or quote to. */
  shownWith({ configuration, availability, billing }: Price): Choices {
    return this.#visible(configuration, availability, billing?.key);
  }

  #visible(resolved: Choices, { hidden }: Availability, billingPeriod?: string): Choices {
    const { product } = this;
    if (!product) return resolved;
    const isShown = ({ id }: Variable) =>
      !hidden.some((rule) => rule.blockId === id && !rule.values);
    return stillOffered(
      { ...resolved, billingPeriod },
      { ...product, variables: product.variables.filter(isShown) },
    );
  }

  select(option: Option, selection: Selection): void {
    this.choose(withSelection(this.chosen, option, selection));
  }

  assign(variable: Variable, value: VariableValue): void {
    this.choose({ variables: { ...this.chosen.variables, [variable.key]: value } });
  }

  choose(changes: Partial<Choices>): void {
    this.chosen = { ...this.chosen, ...changes };
    this.isTouched = true;
    this.notice = null;
    this.reprice();
  }

  tell(notice: Notice | null): void {
    this.notice = notice;
    this.host.update();
  }

  reload(): void {
    this.#isProductStale = true;
    this.reprice();
  }

  reprice(): void {
    this.stop();
    this.pending = true;
    const wait = this.#lastAsked + MIN_INTERVAL_MS - performance.now();
    this.#timer = window.setTimeout(() => this.#ask(this.turn), Math.max(wait, 0));
    this.host.update();
  }

  /** Any reply still on its way is out of turn from now on, and is dropped. */
  stop(): void {
    this.turn += 1;
    clearTimeout(this.#timer);
  }

  async #ask(turn: number): Promise<void> {
    this.#lastAsked = performance.now();
    const readsProduct = this.#isProductStale;
    const reply = await this.#fetchPrice(turn).catch(() => null);
    if (turn !== this.turn) return;
    if (
      reply?.success
        ? reply.version !== this.product?.version
        : !readsProduct && reply?.error.details.some((fault) => this.#suggestsPublish(fault))
    ) {
      this.reload(); // the merchant has published since the controls were drawn
      return;
    }
    if (!isVerdict(reply)) this.outcome = { state: "unreachable" };
    else if (reply.success) this.outcome = { state: "priced", price: reply };
    else this.outcome = { state: "refused", error: reply.error };
    if (!reply?.success) this.notice = null; // why there is no price says more
    this.resolved = reply?.configuration ?? this.resolved;
    if (reply?.success) this.lastPriced = this.resolved;
    this.availability = reply?.availability ?? this.availability;
    await this.host.prepare();
    if (turn !== this.turn) return;
    this.pending = false;
    this.host.update();
  }

  /** A refusal names no version, but the controls of the current one could not have caused these. */
  #suggestsPublish({ code, path, blockId }: Fault): boolean {
    const blocks = [...(this.product?.optionBlocks ?? []), ...(this.product?.variables ?? [])];
    return (
      /^(not-offered|not-allowed|wrong-map|computed)$/.test(code) ||
      path === "billingPeriod" ||
      (!!blockId && !blocks.some(({ id }) => id === blockId))
    );
  }

  async #fetchPrice(turn: number): Promise<Price | Failure | null> {
    if (this.#isProductStale) {
      const reply = await this.source.product(this.host.context().locale);
      if (turn !== this.turn) return null;
      if (!reply.success) return reply;
      if (this.product || this.isRestored) {
        const kept = stillOffered(this.chosen, reply.project);
        if (howMany(kept) < howMany(this.chosen)) this.notice = "dropped";
        this.chosen = kept;
      }
      this.product = reply.project;
      this.#isProductStale = false;
    }
    return this.source.price({ ...this.chosen, ...this.host.context() });
  }
}
