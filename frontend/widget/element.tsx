/** The <cpq-configurator> element: its attributes, its events and its value in a shop's form. */
import { render } from "preact";
import type { Refusal } from "../shared/api-types";
import type { ShopActions } from "./Actions";
import { Configurator } from "./Configurator";
import { Cart } from "./cart/Cart";
import { submitWithTokens, watchForms } from "./cart/forms";
import { readChoices, type SavedChoices } from "./choices";
import { choicesInLink, linkTo, parameterOf, replaceAddress } from "./link";
import { QuoteLauncher } from "./QuoteLauncher";
import { type Outcome, Session, type SessionHost } from "./session";
import { publicSource, type Source } from "./source";
import { sheet } from "./styles";
import { LanguageContext, languageOf, loadLanguage } from "./words";
import type { Words } from "./words/en";

const NO_REPLY: Refusal = { code: "unreachable", message: "No reply.", details: [] };
const RESTARTING = ["project", "configuration"];
const REPRICING = ["tax-region", "customer-token", "name"];
const BUTTONS = ["cart", "quote", "link"];

export class ConfiguratorElement extends HTMLElement {
  static formAssociated = true;
  static observedAttributes = [...RESTARTING, ...REPRICING, "locale", "buttons"];

  /** Where the product and prices come from, if not the public API. Set it before connecting. */
  source: Source | null = null;
  cart: Cart | null = null;

  #root = this.attachShadow({ mode: "open" });
  #internals = this.attachInternals();
  #session: Session | null = null;
  #quote: QuoteLauncher | null = null;
  /** The last outcome that the shop has had an event for. */
  #announced: Outcome | null = null;

  connectedCallback(): void {
    this.#root.adoptedStyleSheets = [sheet];
    watchForms(this.getRootNode());
    if (this.#session) this.#session.reprice();
    else this.#start({ followsLink: true });
  }

  disconnectedCallback(): void {
    this.#session?.stop();
    this.#quote?.cancel();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.#session || before === now) return;
    if (RESTARTING.includes(name)) this.#start({ followsLink: name === "project" });
    else if (REPRICING.includes(name)) this.#session.reprice();
    // The product comes with its cards' prices, written for the locale.
    else if (name === "locale") this.reload();
    else this.#update();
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

  #find(selector: string): HTMLElement | undefined {
    return this.#root.querySelector<HTMLElement>(selector) ?? undefined;
  }

  /** Begins a new session, from the choices in the page's address or else in `configuration`. */
  #start({ followsLink }: { followsLink: boolean }): void {
    this.#session?.stop();
    render(null, this.#root);
    const linked = followsLink ? choicesInLink(parameterOf(this)) : undefined;
    const host: SessionHost = {
      context: () => ({
        locale: this.#attribute("locale"),
        taxRegion: this.#attribute("tax-region"),
        customerToken: this.#attribute("customer-token"),
      }),
      prepare: () => Promise.all([loadLanguage(this.#locale()), this.cart?.prepare()]),
      update: () => this.#update(),
      report: (error = NO_REPLY) => this.#emit("cpq:error", error),
    };
    const source = this.source ?? publicSource(this.#attribute("project") ?? "");
    const session = new Session(source, host, linked ?? this.#givenChoices(), !!linked);
    if (linked === null) session.notice = "dropped";
    this.#session = session;
    this.cart = new Cart(session, () =>
      this.#attribute("name") && !this.matches(":disabled") ? this.#internals.form : null,
    );
    this.#quote = new QuoteLauncher(
      session,
      (quote) => this.#emit("cpq:quote", quote),
      // The message is beside the total, which may be far below a plan's Contact sales.
      () => this.#find(".total-bar")?.scrollIntoView({ block: "nearest" }),
    );
    session.reprice();
    loadLanguage(this.#locale())?.then(host.update);
  }

  #givenChoices(): SavedChoices {
    try {
      return readChoices(this.#attribute("configuration") ?? "{}");
    } catch {
      const message = "The configuration attribute is not a JSON object.";
      this.#emit("cpq:error", { code: "unreadable", message, details: [] });
      return readChoices("{}");
    }
  }

  /** Draws the session, and then tells the shop of a new price or refusal. */
  #update(): void {
    const session = this.#session;
    const cart = this.cart;
    const quote = this.#quote;
    if (!session || !cart || !quote) return;
    const language = languageOf(this.#locale());
    const actions = this.#actions(session, cart, quote);
    render(
      <LanguageContext.Provider value={language}>
        <Configurator session={session} actions={actions} />
      </LanguageContext.Provider>,
      this.#root,
    );
    this.#updateFormValue(session, cart, language.words);

    const { outcome } = session;
    if (!outcome || session.pending || outcome === this.#announced) return;
    this.#announced = outcome;
    if (outcome.state === "priced") this.#emit("cpq:change", outcome.price);
    else session.host.report(outcome.state === "refused" ? outcome.error : undefined);
    if (session.isTouched && this.hasAttribute("remember")) replaceAddress(actions.link);
    quote.request?.refresh();
    quote.openIfWanted();
  }

  #actions(session: Session, cart: Cart, quote: QuoteLauncher): ShopActions {
    const named = this.getAttribute("buttons");
    const buttons = named === null ? BUTTONS : BUTTONS.filter((name) => named.includes(name));
    const link = () => linkTo(parameterOf(this), session.saved);
    return {
      buttons: session.source.token ? buttons : [],
      isAdding: cart.isBusy,
      addToCart: () => this.#addToCart(session, cart),
      quote,
      link,
      reloadPage() {
        if (session.isTouched) replaceAddress(link);
        location.reload();
      },
    };
  }

  #updateFormValue(session: Session, cart: Cart, words: Words): void {
    this.#internals.setFormValue(cart.token);
    this.#internals.setValidity(
      { customError: !!cart.form() && !session.price?.amountsDue },
      session.pending ? words.updating : words.noPrice,
      this.#find(".controls [aria-invalid=true]") ?? this.#find(".total-bar"),
    );
  }

  async #addToCart(session: Session, cart: Cart): Promise<void> {
    const announce = () => this.#emit("cpq:add-to-cart", { ...session.price, token: cart.token });
    const form = cart.form();
    if (form) {
      if (form.noValidate || form.reportValidity()) await submitWithTokens(form, null, announce);
      return;
    }
    const isConfirmed = await cart.confirm();
    if (isConfirmed && cart.token && announce()) session.showNotice("added");
  }

  /** Fires an event. Returns false if the shop cancelled it. */
  #emit(type: string, detail: object): boolean {
    const options = { detail, bubbles: true, composed: true, cancelable: true };
    return this.dispatchEvent(new CustomEvent(type, options));
  }
}
