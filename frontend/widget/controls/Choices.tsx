import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import type { Restriction, Variant } from "../../shared/api-types";
import { onServer } from "../source";
import { useLanguage } from "../words";

export interface Offer
  extends Pick<Variant, "value" | "label">,
    Partial<Omit<Variant, "value" | "label">> {
  disabledBy?: Restriction;
  /** An add-on's features, its price, and the control for how many are bought. */
  details?: ComponentChildren;
  aside?: ComponentChildren;
  below?: ComponentChildren;
}

interface Props {
  look: "swatches" | "segments" | "periods" | "cards" | "ticks";
  offers: Offer[];
  isChosen(value: string): boolean;
  onToggle(value: string, isOn: boolean): void;
}

/** Real radio buttons or checkboxes, whatever they look like, so keyboards just work. */
export function Choices({ look, offers, isChosen, onToggle }: Props) {
  const name = useId();
  return (
    <div class={look}>
      {offers.flatMap((offer) => [
        <label key={offer.value} class="choice" part="choice">
          <input
            type={look === "ticks" ? "checkbox" : "radio"}
            name={name}
            value={offer.value}
            checked={isChosen(offer.value)}
            // What is ticked already must stay within reach, to be unticked.
            disabled={!!offer.disabledBy && !isChosen(offer.value)}
            onChange={(event) => onToggle(offer.value, event.currentTarget.checked)}
          />
          <Sample offer={offer} />
          <Caption offer={offer} isBrief={look === "segments"} />
          {offer.aside}
        </label>,
        offer.below,
      ])}
    </div>
  );
}

export function Sample({ offer }: { offer: Offer }) {
  if (!offer.color && !offer.imageUrl) return null;
  return (
    <span class="sample" style={{ backgroundColor: offer.color ?? "" }}>
      {offer.imageUrl && <img src={onServer(offer.imageUrl)} alt="" loading="lazy" />}
    </span>
  );
}

export function Caption({ offer, isBrief }: { offer: Offer; isBrief?: boolean }) {
  const note = offer.disabledBy?.message ?? (isBrief ? null : offer.description);
  return (
    <span class="caption">
      {offer.label} {note && <small>{note}</small>} {offer.details}
    </span>
  );
}

export function Carousel(props: Omit<Props, "look">) {
  const { words } = useLanguage();
  const frame = useRef<HTMLDivElement>(null);
  const usable = props.offers.filter((offer) => !offer.disabledBy);
  const turn = (by: number) => {
    const at = usable.findIndex((offer) => props.isChosen(offer.value));
    const next = usable.at((Math.max(at, by > 0 ? -1 : 0) + by) % usable.length);
    if (!next) return;
    props.onToggle(next.value, true);
    const card = frame.current?.querySelectorAll(".choice")[props.offers.indexOf(next)];
    card?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  return (
    <div class="carousel" ref={frame}>
      <Choices look="cards" {...props} />
      <div class="arrows">
        <button type="button" aria-label={words.previous} onClick={() => turn(-1)}>
          ‹
        </button>
        <button type="button" aria-label={words.next} onClick={() => turn(1)}>
          ›
        </button>
      </div>
    </div>
  );
}
