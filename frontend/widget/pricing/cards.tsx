/** What plans and add-ons have in common. The server has worked out and worded all of it. */
import type { Card, ListPrice } from "../../shared/api-types";
import type { Session } from "../session";
import { fill, shownPrice, useLanguage } from "../words";

export function listPrice(session: Session, card: Card): ListPrice | undefined {
  const period = session.chosen.billingPeriod;
  return card.prices.find((price) => !period || price.billingPeriod === period);
}

export function CardPrice({ price }: { price?: ListPrice }) {
  const { words, say } = useLanguage();
  return (
    <span class={`price ${price?.priceStatus}`} part="price">
      <strong>{shownPrice(price?.formatted ?? "", words)}</strong>{" "}
      <small>{price?.per.map((unit) => `/ ${say(unit)}`).join(" ")}</small>
    </span>
  );
}

export function Highlights({ card: { highlights, moreHighlights } }: { card: Card }) {
  const { words, say } = useLanguage();
  return (
    <>
      {highlights.map(({ label, value }, index) => (
        <span key={index} class="highlight">
          {label}
          {value !== true && ": "}
          <b>{value !== true && say(value)}</b>{" "}
        </span>
      ))}
      {moreHighlights !== "0" && <span class="hint">{fill(words.andMore, moreHighlights)}</span>}
    </>
  );
}
