import {
  type Availability,
  type Configuration,
  type Failure,
  type Option,
  type Price,
  type Product,
  SELECTION_MAPS,
  type Selection,
  type Variable,
  type VariableValue,
} from "../shared/api-types";
import { own } from "../shared/own";
import type { Source } from "./source";

export type Outcome =
  | { state: "priced"; price: Price }
  | { state: "refused"; error: Failure["error"] }
  | { state: "unreachable" };

/** Often enough to follow a slider, and seldom enough to stay under the server's rate limit. */
const MIN_INTERVAL_MS = 60;

/** One shopper's visit to one product: what they chose, and what the server last said of it. */
export class Session {
  product: Product | null = null;
  outcome: Outcome | null = null;
  /** Whether `outcome` is about an earlier configuration than the one on screen. */
  pending = true;
  /** The server's defaults and rules. The browser works out neither. */
  resolved: Configuration = { selections: {}, variables: {} };
  availability: Availability = { hidden: [], disabled: [] };

  private turn = 0;
  private lastAsked = -Infinity;
  private timer = 0;
  private isProductStale = true;

  constructor(
    private readonly source: Source,
    /** Only what the shopper has set. The rest follows the server's defaults. */
    public chosen: Configuration,
    private readonly extraFields: () => object,
    private readonly onChange: () => void,
  ) {}

  select(option: Option, selection: Selection): void {
    const map = SELECTION_MAPS[option.type];
    const { selections } = this.chosen;
    const inMap = { ...selections[map], [option.id]: selection };
    this.chosen = { ...this.chosen, selections: { ...selections, [map]: inMap } };
    this.reprice();
  }

  assign(variable: Variable, value: VariableValue): void {
    const variables = { ...this.chosen.variables, [variable.key]: value };
    this.chosen = { ...this.chosen, variables };
    this.reprice();
  }

  reload(): void {
    this.isProductStale = true;
    this.reprice();
  }

  reprice(): void {
    this.stop();
    this.pending = true;
    const wait = this.lastAsked + MIN_INTERVAL_MS - performance.now();
    this.timer = window.setTimeout(() => this.ask(this.turn), Math.max(wait, 0));
    this.onChange();
  }

  /** Any reply still on its way is out of turn from now on, and is dropped. */
  stop(): void {
    this.turn += 1;
    clearTimeout(this.timer);
  }

  private async ask(turn: number): Promise<void> {
    this.lastAsked = performance.now();
    const reply = await this.fetchPrice(turn).catch(() => null);
    if (turn !== this.turn) return;
    if (reply?.success && reply.version !== this.product?.version) {
      this.reload(); // the merchant has published since the controls were drawn
      return;
    }
    if (!reply) this.outcome = { state: "unreachable" };
    else if (reply.success) this.outcome = { state: "priced", price: reply };
    else this.outcome = { state: "refused", error: reply.error };
    this.resolved = reply?.configuration ?? this.resolved;
    this.availability = reply?.availability ?? this.availability;
    this.pending = false;
    this.onChange();
  }

  private async fetchPrice(turn: number): Promise<Price | Failure | null> {
    if (this.isProductStale) {
      const reply = await this.source.product();
      if (turn !== this.turn) return null;
      if (!reply.success) return reply;
      this.chosen = this.product ? stillOffered(this.chosen, reply.project) : this.chosen;
      this.product = reply.project;
      this.isProductStale = false;
    }
    return this.source.price({ ...this.chosen, ...this.extraFields() });
  }
}

/** What is left of a shopper's choices after the product has changed under them. */
function stillOffered(chosen: Configuration, product: Product): Configuration {
  const kept: Configuration = { selections: {}, variables: {} };
  for (const option of product.optionBlocks) {
    const map = SELECTION_MAPS[option.type];
    const selection = own(chosen.selections[map], option.id);
    const offers = (value: string) => option.variants.some((variant) => variant.value === value);
    if (
      selection !== undefined &&
      (option.type === "text-input" || valuesOf(selection).every(offers))
    ) {
      kept.selections[map] = { ...kept.selections[map], [option.id]: selection };
    }
  }
  for (const { key, computed } of product.variables) {
    const value = own(chosen.variables, key);
    if (value !== undefined && !computed) kept.variables = { ...kept.variables, [key]: value };
  }
  return kept;
}

function valuesOf(selection: Selection): string[] {
  if (typeof selection === "string") return [selection];
  return Array.isArray(selection) ? selection : Object.keys(selection);
}
