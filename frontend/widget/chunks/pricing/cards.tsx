/** What the cards of plans and add-ons share: the server's list price and highlights. */
import type { Card, ListPrice, Option } from "../../../shared/api-types";
import type { Session } from "../../session";
import { blockState, fill, shownPrice, useLanguage } from "../core";

/** The option that holds the plans or the add-ons, unless there is none or a rule hides it. */
export function shownOption(session: Session, optionId: string | null): Option | undefined {
  const option = session.product?.optionBlocks.find(({ id }) => id === optionId);
  return option && !blockState(session, option.id).isHidden ? option : undefined;
}

/** A card's price for the chosen billing period. */
export function listPrice(session: Session, card: Card): ListPrice | undefined {
  const period = session.chosen.billingPeriod;
  return card.prices.find((price) => !period || price.billingPeriod === period);
}

export function CardPrice({ price }: { price?: ListPrice }) {
  const { words, translate } = useLanguage();
  return (
    <span class={`price ${price?.priceStatus}`} part="price">
      <strong>{shownPrice(price?.formatted ?? "", words)}</strong>{" "}
      <small>{price?.per.map((unit) => `/ ${translate(unit)}`).join(" ")}</small>
    </span>
  );
}

export function Highlights({ card: { highlights, moreHighlights } }: { card: Card }) {
  const { words, translate } = useLanguage();
  return (
    <>
      {highlights.map(({ label, value }, index) => (
        <span key={index} class="highlight">
          {label}
          {value !== true && ": "}
          <b>{value !== true && translate(value)}</b>{" "}
        </span>
      ))}
      {moreHighlights !== "0" && <span class="hint">{fill(words.andMore, moreHighlights)}</span>}
    </>
  );
}
