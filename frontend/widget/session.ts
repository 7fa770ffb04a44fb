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
import {
  type Entry,
  entriesOf,
  howMany,
  pathOf,
  type Saved,
  stillOffered,
  withEntries,
  withSelection,
} from "./choices";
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
  /** Only what the shopper has set. The rest follows the server's defaults. */
  chosen: Choices;
  notice: Notice | null = null;
  /** Whether the shopper has changed anything. */
  isTouched = false;
  /** Goes up with every change, so a reply to an earlier turn is known to be out of date. */
  turn = 0;

  #lastAsked = -Infinity;
  #timer = 0;
  #isProductStale = true;
  /** All that a link showed, defaults too, until the same is on show here. */
  #linked: Choices | null;

  constructor(
    readonly source: Source,
    readonly host: Host,
    start: Saved,
    /** Whether `start` may be older than the product, as a link's may. */
    isRestored: boolean,
  ) {
    const { supplied, ...choices } = start;
    const own = entriesOf(choices).filter((entry) => !supplied?.includes(pathOf(entry)));
    this.chosen = supplied
      ? withEntries({ ...choices, selections: {}, variables: {} }, own)
      : choices;
    this.#linked = isRestored || supplied ? choices : null;
  }

  /** The price of what is on screen, if there is one. */
  get price(): Price | null {
    return !this.pending && this.outcome?.state === "priced" ? this.outcome.price : null;
  }

  /** For a link: what the shopper chose, hidden or not, and what else is on show with its price. */
  get saved(): Saved {
    const { chosen, price } = this;
    const others = this.#unchosen(price && this.shownWith(price));
    return { ...withEntries(chosen, others), supplied: others.map(pathOf) };
  }

  #unchosen(choices: Choices | null): Entry[] {
    const own = entriesOf(this.chosen).map(pathOf);
    return choices ? entriesOf(choices).filter((entry) => !own.includes(pathOf(entry))) : [];
  }

  /** Every choice that a shopper sees with a price, for the server to hold a cart or quote to. */
  shownWith({ configuration, availability: { hidden }, billing }: Price): Choices {
    const { product } = this;
    if (!product) return configuration;
    const isShown = ({ id }: Variable) =>
      !hidden.some((rule) => rule.blockId === id && !rule.values);
    return stillOffered(
      { ...configuration, billingPeriod: billing?.key },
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
    this.#linked = null;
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
    if (reply?.configuration && this.#holdToLink(reply.configuration)) return this.reprice();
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

  /**
   * Chooses a value that the link showed, if a publish has made another the default. Only one,
   * since the others may follow from it. False once there is none.
   */
  #holdToLink(resolved: Choices): boolean {
    const shown = entriesOf(resolved).map((entry) => JSON.stringify(entry));
    const lost = this.#unchosen(this.#linked).find((it) => !shown.includes(JSON.stringify(it)));
    if (lost) this.chosen = withEntries(this.chosen, [lost]);
    else this.#linked = null;
    return !!lost;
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
      if (this.product || this.#linked) {
        const before = this.#linked ?? this.chosen;
        const kept = stillOffered(before, reply.project);
        if (howMany(kept) < howMany(before)) this.notice = "dropped";
        this.#linked &&= kept;
        this.chosen = stillOffered(this.chosen, reply.project);
      }
      this.product = reply.project;
      this.#isProductStale = false;
    }
    return this.source.price({ ...this.chosen, ...this.host.context() });
  }
}
