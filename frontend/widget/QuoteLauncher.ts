/** Opens the quote dialog, whose code is fetched when a shopper first asks for a quote. */
import type { Quote } from "../shared/api-types";
import { chunks } from "./chunks/loader";
import type { QuoteRequest } from "./chunks/quote";
import type { Session } from "./session";

export class QuoteLauncher {
  /** Null until the chunk has arrived. */
  request: QuoteRequest | null = null;
  /** Whether the dialog is to open as soon as both its chunk and a price are there. */
  #isWanted = false;

  constructor(
    private readonly session: Session,
    private readonly onQuote: (quote: Quote) => void,
    private readonly onLoadFailure: () => void,
  ) {}

  get isLoading(): boolean {
    return this.#isWanted && !this.request;
  }

  /** Opens the dialog, if there is anything to quote. */
  open(): void {
    if (this.request) this.request.open();
    else if (this.session.price) this.openWhenReady();
  }

  /** Opens the dialog once the server has priced what was just chosen. */
  async openWhenReady(): Promise<void> {
    const { session } = this;
    if (this.isLoading) return;
    this.#isWanted = true;
    const loaded = session.chunkLoader.load("quote", () => this.openWhenReady());
    session.host.update();
    await loaded;
    if (chunks.quote) {
      this.request ??= new chunks.quote.QuoteRequest(session, this.onQuote);
      this.openIfWanted();
    } else {
      this.cancel();
      this.onLoadFailure();
    }
    session.host.update();
  }

  /** Call it when the server has answered. After a refusal the dialog stays shut. */
  openIfWanted(): void {
    if (!this.#isWanted || !this.request || this.session.pending) return;
    this.#isWanted = false;
    if (this.session.price) this.request.open();
  }

  cancel(): void {
    this.#isWanted = false;
  }
}
