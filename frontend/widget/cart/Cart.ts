import type { Failure, PriceToken } from "../../shared/api-types";
import { expectationsOf, noticeFor } from "../expectations";
import type { Session } from "../session";
import { isVerdict } from "../source";

/** How long a new price waits for its token, so that a script finds the two together. */
const LONGEST_WAIT_MS = 400;
const RETRY_MS = 5000;
/** Of a token's life. The rest is for its way to the shop. */
const USABLE_SHARE = 0.8;

/** Gets tokens for the price on show. In a form it keeps one ready, as the field's value. */
export class Cart {
  isBusy = false;
  #held: { token: string; turn: number; usableUntil: number } | null = null;
  #timer = 0;

  constructor(
    private readonly session: Session,
    /** The form that the element is a field of. */
    readonly form: () => HTMLFormElement | null,
  ) {}

  /** Never one for an earlier price, or one that is about to expire. */
  get token(): string | null {
    const held = this.#held;
    const isCurrent = held?.turn === this.session.turn && Date.now() < held.usableUntil;
    return isCurrent && this.session.price ? held.token : null;
  }

  async prepare(): Promise<void> {
    if (!this.form()) return;
    await Promise.race([this.#fetch(), new Promise((done) => setTimeout(done, LONGEST_WAIT_MS))]);
  }

  /** Asks afresh, since a publish may have changed what is on show. False if nothing may be added. */
  async confirm(): Promise<boolean> {
    const { session } = this;
    const { turn } = session;
    if (this.isBusy || !session.price?.amountsDue) return false;
    this.isBusy = true;
    session.tell(null);
    const reply = await this.#fetch();
    this.isBusy = false;
    if (turn === session.turn && !reply?.success) {
      session.notice = "failed";
      session.host.report(reply?.error);
      this.#lookAgain(reply);
    }
    session.host.update();
    return !!reply?.success;
  }

  async renew(): Promise<void> {
    if (!this.form() || !this.session.price) return;
    this.session.host.update();
    this.#lookAgain(await this.#fetch());
  }

  /** A token that is refused means that what is on show no longer holds. */
  #lookAgain(reply: PriceToken | Failure | null | undefined): void {
    if (!isVerdict(reply) || reply.success) return;
    this.session.notice = noticeFor(reply.error) ?? this.session.notice;
    this.session.reload();
  }

  /** Gives nothing if there is no reply, or if the shopper has changed something meanwhile. */
  async #fetch(): Promise<PriceToken | Failure | null | undefined> {
    const { session } = this;
    const { turn, outcome } = session;
    if (outcome?.state !== "priced" || !outcome.price.amountsDue) return null;
    const askedAt = Date.now();
    const reply = await session.source
      .token?.({
        ...session.shownWith(outcome.price),
        ...session.host.context(),
        ...expectationsOf(outcome.price),
      })
      .catch(() => null);
    if (turn !== session.turn) return null;
    const life = reply?.success ? Number(reply.expiresIn) * 1000 * USABLE_SHARE : RETRY_MS;
    this.#held = reply?.success ? { token: reply.token, turn, usableUntil: askedAt + life } : null;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(
      () => turn === session.turn && this.renew(),
      Math.min(life, 2 ** 30), // a longer delay would overflow, and fire at once
    );
    session.host.update();
    return reply;
  }
}
