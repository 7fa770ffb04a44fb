/** An option's choices as swatches, segments, cards or checkboxes. */
import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import type { Restriction, Variant } from "../../shared/api-types";
import { serverUrl } from "../source";
import { useLanguage } from "../words";

/** One value that a control offers. */
export interface Choice
  extends Pick<Variant, "value" | "label">,
    Partial<Omit<Variant, "value" | "label">> {
  disabledBy?: Restriction;
  /** An add-on's features, its price, and the control for how many are bought. */
  details?: ComponentChildren;
  price?: ComponentChildren;
  countControl?: ComponentChildren;
}

interface Props {
  layout: "swatches" | "segments" | "periods" | "cards" | "ticks";
  choices: Choice[];
  isChosen(value: string): boolean;
  onToggle(value: string, isOn: boolean): void;
}

/** Real radio buttons or checkboxes, whatever they look like, so keyboards just work. */
export function ChoiceList({ layout, choices, isChosen, onToggle }: Props) {
  const name = useId();
  return (
    <div class={layout}>
      {choices.flatMap((choice) => [
        <label key={choice.value} class="choice" part="choice">
          <input
            type={layout === "ticks" ? "checkbox" : "radio"}
            name={name}
            value={choice.value}
            checked={isChosen(choice.value)}
            // What is ticked already must stay within reach, to be unticked.
            disabled={!!choice.disabledBy && !isChosen(choice.value)}
            onChange={(event) => onToggle(choice.value, event.currentTarget.checked)}
          />
          <Sample choice={choice} />
          <Caption choice={choice} isCompact={layout === "segments"} />
          {choice.price}
        </label>,
        choice.countControl,
      ])}
    </div>
  );
}

/** A choice's colour or picture. */
export function Sample({ choice }: { choice: Choice }) {
  if (!choice.color && !choice.imageUrl) return null;
  return (
    <span class="sample" style={{ backgroundColor: choice.color ?? "" }}>
      {choice.imageUrl && <img src={serverUrl(choice.imageUrl)} alt="" loading="lazy" />}
    </span>
  );
}

export function Caption({ choice, isCompact }: { choice: Choice; isCompact?: boolean }) {
  const note = choice.disabledBy?.message ?? (isCompact ? null : choice.description);
  return (
    <span class="caption">
      {choice.label} {note && <small>{note}</small>} {choice.details}
    </span>
  );
}

/** A row of cards, with arrows that choose the previous or the next. */
export function Carousel(props: Omit<Props, "layout">) {
  const { words } = useLanguage();
  const frame = useRef<HTMLDivElement>(null);
  const usable = props.choices.filter((choice) => !choice.disabledBy);
  const step = (by: number) => {
    const current = usable.findIndex((choice) => props.isChosen(choice.value));
    // With nothing chosen, Next goes to the first card and Previous to the last.
    const from = current === -1 && by < 0 ? 0 : current;
    const next = usable.at((from + by) % usable.length);
    if (!next) return;
    props.onToggle(next.value, true);
    const card = frame.current?.querySelectorAll(".choice")[props.choices.indexOf(next)];
    card?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  return (
    <div class="carousel" ref={frame}>
      <ChoiceList layout="cards" {...props} />
      <div class="arrows">
        <button type="button" aria-label={words.previous} onClick={() => step(-1)}>
          ‹
        </button>
        <button type="button" aria-label={words.next} onClick={() => step(1)}>
          ›
        </button>
      </div>
    </div>
  );
}
