/** The state behind one widget: what the shopper has chosen, and the server's price for it. */
import type * as Api from "../shared/api-types";
import {
  countChoices,
  type Entry,
  entriesOf,
  pathOf,
  type SavedChoices,
  stillOffered,
  withEntries,
  withSelection,
} from "./choices";
import { ChunkLoader } from "./chunks/loader";
import { isDefinitive, MAX_EXTRA_WAIT_MS, type Source } from "./source";
import { waitAtMost } from "./wait";

/** The server's answer to one configuration. */
export type Outcome =
  | { state: "priced"; price: Api.Price }
  | { state: "refused"; error: Api.Refusal }
  | { state: "unreachable" };

/** The key, among the words, of a message under the total. */
export type Notice = "added" | "failed" | "changed" | "revised" | "dropped" | "unticked";

/** What a session needs of the element that shows it. */
export interface SessionHost {
  /** What the shop sends with every request. */
  context(): { locale?: string; taxRegion?: string; customerToken?: string };
  /** Fetches what must be shown together with a new price. */
  prepare(): Promise<unknown>;
  /** Draws the session again. */
  update(): void;
  /** Tells the shop of a refusal or, with none, that nothing answered. */
  report(error?: Api.Refusal): void;
}

/** The least time between requests: it follows a slider, and stays under the rate limit. */
const MIN_INTERVAL_MS = 60;

export class Session {
  product: Api.Product | null = null;
  outcome: Outcome | null = null;
  /** Whether `outcome` is about an earlier configuration than the one on screen. */
  pending = true;
  /** The choices after the server's defaults and rules. The browser works out neither. */
  resolved: Api.Choices = { selections: {}, variables: {} };
  /** The same from the last price. A refusal leaves out what depends on the faulty value. */
  lastPriced = this.resolved;
  availability: Api.Availability = { hidden: [], disabled: [] };
  /** Only what the shopper has set. The rest follows the server's defaults. */
  chosen: Api.Choices;
  notice: Notice | null = null;
  /** Whether the shopper has changed anything. */
  isTouched = false;
  /** Goes up with every change, so a reply to an earlier generation is known to be stale. */
  generation = 0;
  readonly chunkLoader: ChunkLoader;

  #lastRequestAt = -Infinity;
  #timer = 0;
  #isProductStale = true;
  /** Resolves when the chunk that draws the product has come, has failed, or is too slow. */
  #productChunk: Promise<void> = Promise.resolve();
  /** All that a link showed, defaults too, until the same is on show here. */
  #linked: Api.Choices | null;

  constructor(
    readonly source: Source,
    readonly host: SessionHost,
    start: SavedChoices,
    /** Whether `start` may be older than the product, as a link's may. */
    isRestored: boolean,
  ) {
    this.chunkLoader = new ChunkLoader(host);
    const { supplied, ...choices } = start;
    const notSupplied = entriesOf(choices).filter((entry) => !supplied?.includes(pathOf(entry)));
    this.chosen = supplied
      ? withEntries({ ...choices, selections: {}, variables: {} }, notSupplied)
      : choices;
    this.#linked = isRestored || supplied ? choices : null;
  }

  /** The price of what is on screen, if there is one. */
  get price(): Api.Price | null {
    return !this.pending && this.outcome?.state === "priced" ? this.outcome.price : null;
  }

  /** The choices for a link: all that the shopper chose, hidden or not, and what else is shown. */
  get saved(): SavedChoices {
    const { chosen, price } = this;
    const others = this.#notChosen(price && this.visibleChoices(price));
    return { ...withEntries(chosen, others), supplied: others.map(pathOf) };
  }

  #notChosen(choices: Api.Choices | null): Entry[] {
    const chosenPaths = entriesOf(this.chosen).map(pathOf);
    return choices
      ? entriesOf(choices).filter((entry) => !chosenPaths.includes(pathOf(entry)))
      : [];
  }

  /** Every choice that a shopper sees with a price, for the server to hold a cart or quote to. */
  visibleChoices({ configuration, availability: { hidden }, billing }: Api.Price): Api.Choices {
    const { product } = this;
    if (!product) return configuration;
    const isShown = ({ id }: Api.Variable) =>
      !hidden.some((rule) => rule.blockId === id && !rule.values);
    return stillOffered(
      { ...configuration, billingPeriod: billing?.key },
      { ...product, variables: product.variables.filter(isShown) },
    );
  }

  select(option: Api.Option, selection: Api.Selection): void {
    this.choose(withSelection(this.chosen, option, selection));
  }

  assign(variable: Api.Variable, value: Api.VariableValue): void {
    this.choose({ variables: { ...this.chosen.variables, [variable.key]: value } });
  }

  choose(changes: Partial<Api.Choices>): void {
    this.chosen = { ...this.chosen, ...changes };
    this.#linked = null;
    this.isTouched = true;
    this.notice = null;
    this.reprice();
  }

  showNotice(notice: Notice | null): void {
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
    const wait = this.#lastRequestAt + MIN_INTERVAL_MS - performance.now();
    this.#timer = window.setTimeout(() => this.#updatePrice(this.generation), Math.max(wait, 0));
    this.host.update();
  }

  /** Drops any reply that is still on its way. */
  stop(): void {
    this.generation += 1;
    clearTimeout(this.#timer);
  }

  async #updatePrice(generation: number): Promise<void> {
    this.#lastRequestAt = performance.now();
    const readsProduct = this.#isProductStale;
    const reply = await this.#fetchPrice(generation).catch(() => null);
    await this.#productChunk;
    if (generation !== this.generation) return;
    const wasRepublished = reply?.success
      ? reply.version !== this.product?.version
      : !readsProduct && reply?.error.details.some((fault) => this.#suggestsPublish(fault));
    if (wasRepublished) return this.reload();
    if (reply?.configuration && this.#restoreLinkedValue(reply.configuration))
      return this.reprice();
    if (!isDefinitive(reply)) this.outcome = { state: "unreachable" };
    else if (reply.success) this.outcome = { state: "priced", price: reply };
    else this.outcome = { state: "refused", error: reply.error };
    if (!reply?.success) this.notice = null; // why there is no price says more
    this.resolved = reply?.configuration ?? this.resolved;
    if (reply?.success) this.lastPriced = this.resolved;
    this.availability = reply?.availability ?? this.availability;
    await this.host.prepare();
    if (generation !== this.generation) return;
    this.pending = false;
    this.host.update();
  }

  /**
   * Chooses a value that the link showed, if a publish has made another the default. Only one,
   * since the others may follow from it. Returns false once there is none.
   */
  #restoreLinkedValue(resolved: Api.Choices): boolean {
    const shown = entriesOf(resolved).map((entry) => JSON.stringify(entry));
    const lost = this.#notChosen(this.#linked).find((it) => !shown.includes(JSON.stringify(it)));
    if (lost) this.chosen = withEntries(this.chosen, [lost]);
    else this.#linked = null;
    return !!lost;
  }

  /** Whether only the controls of an older version could cause a fault. A refusal names none. */
  #suggestsPublish({ code, path, blockId }: Api.Fault): boolean {
    const blocks = [...(this.product?.optionBlocks ?? []), ...(this.product?.variables ?? [])];
    return (
      ["not-offered", "not-allowed", "wrong-map", "computed"].includes(code) ||
      path === "billingPeriod" ||
      (!!blockId && !blocks.some(({ id }) => id === blockId))
    );
  }

  async #fetchPrice(generation: number): Promise<Api.Price | Api.Failure | null> {
    if (this.#isProductStale) {
      const reply = await this.source.product(this.host.context().locale);
      if (generation !== this.generation) return null;
      if (!reply.success) return reply;
      this.#setProduct(reply.project);
    }
    return this.source.price({ ...this.chosen, ...this.host.context() });
  }

  /** Takes a product that was just read, and drops the choices that it no longer offers. */
  #setProduct(product: Api.Product): void {
    if (this.product || this.#linked) {
      const before = this.#linked ?? this.chosen;
      const kept = stillOffered(before, product);
      if (countChoices(kept) < countChoices(before)) this.notice = "dropped";
      if (this.#linked) this.#linked = kept;
      this.chosen = stillOffered(this.chosen, product);
    }
    this.product = product;
    this.#isProductStale = false;
    // The chunk is fetched while the price is, and the two are first drawn together.
    if (product.pricingPage || product.drawing) {
      const loaded = this.chunkLoader.load(product.pricingPage ? "pricing" : "drawing");
      this.#productChunk = waitAtMost(MAX_EXTRA_WAIT_MS, loaded);
    }
  }
}
