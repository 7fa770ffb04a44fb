/** Fetches the signed tokens that a shop's cart takes for the price on screen. */
import type { Failure, PriceToken } from "../../shared/api-types";
import { expectationsOf, noticeFor } from "../expectations";
import type { Session } from "../session";
import { isDefinitive } from "../source";
import { waitAtMost } from "../wait";

/** How long a new price waits for its token, so that a script finds the two together. */
const MAX_TOKEN_WAIT_MS = 400;
const RETRY_MS = 5000;
/** The share of a token's lifetime in which it is handed out. The rest is for reaching the shop. */
const USABLE_SHARE = 0.8;

/** One widget's tokens. In a form it keeps one ready, as the field's value. */
export class Cart {
  isBusy = false;
  #latest: { token: string; generation: number; usableUntil: number } | null = null;
  #timer = 0;

  constructor(
    private readonly session: Session,
    /** The form that the element is a field of. */
    readonly form: () => HTMLFormElement | null,
  ) {}

  /** The token for the price on screen, unless it is about to expire. */
  get token(): string | null {
    const latest = this.#latest;
    const isCurrent =
      latest?.generation === this.session.generation && Date.now() < latest.usableUntil;
    return isCurrent && this.session.price ? latest.token : null;
  }

  /** In a form, fetches the token for a price that is about to be shown. */
  async prepare(): Promise<void> {
    if (this.form()) await waitAtMost(MAX_TOKEN_WAIT_MS, this.#fetch());
  }

  /** Fetches a new token, as a publish may have changed the price. Returns whether one came. */
  async confirm(): Promise<boolean> {
    const { session } = this;
    const { generation } = session;
    if (this.isBusy || !session.price?.amountsDue) return false;
    this.isBusy = true;
    session.showNotice(null);
    const reply = await this.#fetch();
    this.isBusy = false;
    if (generation === session.generation && !reply?.success) {
      session.notice = "failed";
      session.host.report(reply?.error);
      this.#reloadIfRefused(reply);
    }
    session.host.update();
    return !!reply?.success;
  }

  /** In a form, replaces a token that has been used or is about to expire. */
  async renew(): Promise<void> {
    if (!this.form() || !this.session.price) return;
    this.session.host.update();
    this.#reloadIfRefused(await this.#fetch());
  }

  /** Reads the product again after a refused token, as what is on screen no longer holds. */
  #reloadIfRefused(reply: PriceToken | Failure | null | undefined): void {
    if (!isDefinitive(reply) || reply.success) return;
    this.session.notice = noticeFor(reply.error) ?? this.session.notice;
    this.session.reload();
  }

  /** Fetches and keeps a token. Returns nothing with no reply, or if the choices changed. */
  async #fetch(): Promise<PriceToken | Failure | null | undefined> {
    const { session } = this;
    const { generation, outcome } = session;
    if (outcome?.state !== "priced" || !outcome.price.amountsDue) return null;
    const askedAt = Date.now();
    const reply = await session.source
      .token?.({
        ...session.visibleChoices(outcome.price),
        ...session.host.context(),
        ...expectationsOf(outcome.price),
      })
      .catch(() => null);
    if (generation !== session.generation) return null;
    const lifetime = reply?.success ? Number(reply.expiresIn) * 1000 * USABLE_SHARE : RETRY_MS;
    this.#latest = reply?.success
      ? { token: reply.token, generation, usableUntil: askedAt + lifetime }
      : null;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(
      () => generation === session.generation && this.renew(),
      Math.min(lifetime, 2 ** 30), // a longer delay would overflow, and fire at once
    );
    session.host.update();
    return reply;
  }
}
