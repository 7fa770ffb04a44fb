import { render } from "preact";
import type { Refusal } from "../shared/api-types";
import { Configurator } from "./Configurator";
import { Cart } from "./cart/Cart";
import { submitWithTokens, watchForms } from "./cart/forms";
import { readChoices, type Saved } from "./choices";
import { choicesInLink, linkTo, parameterOf, remember } from "./link";
import { QuoteRequest } from "./quote/QuoteRequest";
import { type Outcome, Session } from "./session";
import { publicSource, type Source } from "./source";
import css from "./styles/index.css?text";
import { LanguageContext, languageOf, loadLanguage } from "./words";
import type { Words } from "./words/en";

// A constructed sheet, as a strict Content-Security-Policy blocks <style> in a shadow root.
const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

const NO_REPLY: Refusal = { code: "unreachable", message: "No reply.", details: [] };
const RESTARTING = ["project", "configuration"];
const REPRICING = ["tax-region", "customer-token", "name"];

export class ConfiguratorElement extends HTMLElement {
  static formAssociated = true;
  static observedAttributes = [...RESTARTING, ...REPRICING, "locale", "buttons"];

  /** Set before the element is connected, to price from somewhere other than the public API. */
  source: Source | null = null;
  cart: Cart | null = null;

  #root = this.attachShadow({ mode: "open" });
  #field = this.attachInternals();
  #session: Session | null = null;
  #draw = () => {};
  #announced: Outcome | null = null;

  connectedCallback(): void {
    this.#root.adoptedStyleSheets = [sheet];
    watchForms(this.getRootNode());
    if (this.#session) this.#session.reprice();
    else this.#start();
  }

  disconnectedCallback(): void {
    this.#session?.stop();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.#session || before === now) return;
    if (RESTARTING.includes(name)) this.#start(name === "project");
    else if (name === "locale")
      this.reload(); // the server writes the cards' prices
    else if (REPRICING.includes(name)) this.#session.reprice();
    else this.#draw();
  }

  /** Reads the product again and prices it anew, keeping the shopper's choices. */
  reload(): void {
    this.#session?.reload();
  }

  #attribute(name: string): string | undefined {
    return this.getAttribute(name) || undefined;
  }

  #locale(): string {
    return this.#attribute("locale") ?? this.#session?.product?.locale ?? "en";
  }

  #start(followsLink = true): void {
    this.#session?.stop();
    render(null, this.#root);
    const linked = followsLink ? choicesInLink(parameterOf(this)) : undefined;
    const host = {
      context: () => ({
        locale: this.#attribute("locale"),
        taxRegion: this.#attribute("tax-region"),
        customerToken: this.#attribute("customer-token"),
      }),
      prepare: () => Promise.all([loadLanguage(this.#locale()), cart.prepare()]),
      update: () => this.#draw(),
      report: (error = NO_REPLY) => this.#emit("cpq:error", error),
    };
    const source = this.source ?? publicSource(this.#attribute("project") ?? "");
    const session = new Session(source, host, linked ?? this.#givenChoices(), !!linked);
    const cart: Cart = new Cart(session, () =>
      this.#attribute("name") && !this.matches(":disabled") ? this.#field.form : null,
    );
    const request = new QuoteRequest(session, (quote) => this.#emit("cpq:quote", quote));
    if (linked === null) session.notice = "dropped";
    this.#session = session;
    this.cart = cart;
    this.#draw = () => this.#update(session, cart, request);
    session.reprice();
    loadLanguage(this.#locale())?.then(host.update);
  }

  #givenChoices(): Saved {
    try {
      return readChoices(this.#attribute("configuration") ?? "{}");
    } catch {
      const message = "The configuration attribute is not a JSON object.";
      this.#emit("cpq:error", { code: "unreadable", message, details: [] });
      return readChoices("{}");
    }
  }

  #update(session: Session, cart: Cart, request: QuoteRequest): void {
    const language = languageOf(this.#locale());
    const link = () => linkTo(parameterOf(this), session.saved);
    const buttons = this.getAttribute("buttons") ?? "cart quote link";
    const selling = {
      buttons: session.source.token ? (buttons.match(/cart|quote|link/g) ?? []) : [],
      isAdding: cart.isBusy,
      addToCart: () => this.#addToCart(session, cart),
      request,
      link,
    };
    render(
      <LanguageContext.Provider value={language}>
        <Configurator session={session} selling={selling} />
      </LanguageContext.Provider>,
      this.#root,
    );
    this.#updateField(session, cart, language.words);

    const { outcome } = session;
    if (!outcome || session.pending || outcome === this.#announced) return;
    this.#announced = outcome;
    if (outcome.state === "priced") this.#emit("cpq:change", outcome.price);
    else session.host.report(outcome.state === "refused" ? outcome.error : undefined);
    if (session.isTouched && this.hasAttribute("remember")) remember(link);
    request.refresh();
    if (request.awaitsPrice && session.price) request.open();
    request.awaitsPrice = false;
  }

  #updateField(session: Session, cart: Cart, words: Words): void {
    const find = (selector: string) => this.#root.querySelector<HTMLElement>(selector) ?? undefined;
    this.#field.setFormValue(cart.token);
    this.#field.setValidity(
      { customError: !!cart.form() && !session.price?.amountsDue },
      session.pending ? words.updating : words.noPrice,
      find(".controls [aria-invalid=true]") ?? find(".total-bar"),
    );
  }

  async #addToCart(session: Session, cart: Cart): Promise<void> {
    const announce = () => this.#emit("cpq:add-to-cart", { ...session.price, token: cart.token });
    const form = cart.form();
    if (form) {
      if (form.noValidate || form.reportValidity()) await submitWithTokens(form, null, announce);
    } else if ((await cart.confirm()) && cart.token && announce()) session.tell("added");
  }

  /** False if the shop cancelled it. */
  #emit(type: string, detail: object): boolean {
    const options = { detail, bubbles: true, composed: true, cancelable: true };
    return this.dispatchEvent(new CustomEvent(type, options));
  }
}
