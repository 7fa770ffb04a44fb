import { render } from "preact";
import type { Configuration } from "../shared/api-types";
import { parseExact } from "../shared/json";
import { Configurator } from "./Configurator";
import { type Outcome, Session } from "./session";
import { publicSource, type Source } from "./source";
import css from "./styles/index.css?text";

// A constructed sheet, as a strict Content-Security-Policy blocks <style> in a shadow root.
const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

export class ConfiguratorElement extends HTMLElement {
  static observedAttributes = ["project", "configuration", "locale", "tax-region"];

  /** Set before the element is connected, to price from somewhere other than the public API. */
  source: Source | null = null;

  #root = this.attachShadow({ mode: "open" });
  #session: Session | null = null;
  #announced: Outcome | null = null;

  connectedCallback(): void {
    this.#root.adoptedStyleSheets = [sheet];
    if (this.#session) this.#session.reprice();
    else this.#start();
  }

  disconnectedCallback(): void {
    this.#session?.stop();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.#session || before === now) return;
    if (name === "project" || name === "configuration") this.#start();
    else this.#session.reprice();
  }

  /** Reads the product again and prices it anew, keeping the shopper's choices. */
  reload(): void {
    this.#session?.reload();
  }

  #start(): void {
    this.#session?.stop();
    render(null, this.#root);
    this.#session = new Session(
      this.source ?? publicSource(this.getAttribute("project") ?? ""),
      this.#initialConfiguration(),
      () => ({
        locale: this.getAttribute("locale") || undefined,
        taxRegion: this.getAttribute("tax-region") || undefined,
      }),
      () => this.#update(),
    );
    this.#session.reprice();
  }

  #initialConfiguration(): Configuration {
    try {
      const given = parseExact<Partial<Configuration>>(this.getAttribute("configuration") || "{}");
      return { selections: given.selections ?? {}, variables: given.variables ?? {} };
    } catch {
      const message = "The configuration attribute is not a JSON object.";
      this.#emit("cpq:error", { code: "unreadable", message, details: [] });
      return { selections: {}, variables: {} };
    }
  }

  #update(): void {
    const session = this.#session;
    if (!session) return;
    const locale = this.getAttribute("locale") || session.product?.locale || "en";
    render(<Configurator session={session} locale={locale} />, this.#root);
    const { outcome } = session;
    if (!outcome || outcome === this.#announced) return;
    this.#announced = outcome;
    if (outcome.state === "priced") this.#emit("cpq:change", outcome.price);
    else if (outcome.state === "refused") this.#emit("cpq:error", outcome.error);
    else this.#emit("cpq:error", { code: "unreachable", message: "No reply.", details: [] });
  }

  #emit(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}
