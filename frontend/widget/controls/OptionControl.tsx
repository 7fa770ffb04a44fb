import type { Counts, Option, Selection } from "../../shared/api-types";
import { selectionOf, stateOf } from "../block-state";
import { selectionIn } from "../choices";
import type { Session } from "../session";
import { useLanguage } from "../words";
import { worded } from "../words/faults";
import { Carousel, Choices, type Offer } from "./Choices";
import { Field, Group } from "./Field";
import { Modules } from "./Modules";
import { Select } from "./Select";
import { UNREADABLE } from "./typing";

interface Props {
  session: Session;
  option: Option;
  /** What a pricing page adds to each offer. */
  extras?(offer: Offer): Partial<Offer>;
}

export function OptionControl({ session, option, extras }: Props) {
  const state = stateOf(session, option.id);
  const language = useLanguage();
  const selection = selectionOf(session, option);
  const select = (next: Selection) => session.select(option, next);

  const wanted = selectionIn(session.chosen, option);
  const lost = option.variants.find(({ value }) => value === wanted && state.hides(value));
  const field = {
    block: option,
    remark: lost && `${lost.label}: ${language.words.unavailable}`,
    problems: state.faults.map((fault) => worded(fault, session.product, language)),
  };
  const offers = option.variants
    .filter((variant) => !state.hides(variant.value))
    .map((variant) => ({ ...variant, disabledBy: state.disables(variant.value) }))
    .map((offer) => ({ ...offer, ...extras?.(offer) }));
  const value = typeof selection === "string" ? selection : "";
  const single = { offers, isChosen: (it: string) => it === value, onToggle: select };

  if (option.type === "text-input") {
    return (
      <Field {...field}>
        {(wiring) => (
          <input {...wiring} value={value} onInput={(event) => select(event.currentTarget.value)} />
        )}
      </Field>
    );
  }
  if (!offers.length && !state.faults.length) return null;
  switch (option.type) {
    case "dropdown":
      return (
        <Field {...field}>
          {(wiring) => <Select {...{ wiring, offers, value }} onChange={select} />}
        </Field>
      );
    case "checkbox": {
      const ticked = Array.isArray(selection) ? selection : [];
      const toggle = (it: string, isOn: boolean) =>
        select(isOn ? [...ticked, it] : ticked.filter((other) => other !== it));
      return (
        <Group {...field}>
          <Choices
            look="ticks"
            offers={offers}
            isChosen={(it) => ticked.includes(it)}
            onToggle={toggle}
          />
        </Group>
      );
    }
    case "modular": {
      const counts = (selection ?? {}) as Counts;
      if (Object.values(counts).includes(UNREADABLE)) field.problems = [language.words.notANumber];
      return (
        <Group {...field}>
          <Modules offers={offers} counts={counts} onChange={select} />
        </Group>
      );
    }
    case "carousel":
      return (
        <Group {...field} isRadio>
          <Carousel {...single} />
        </Group>
      );
    default:
      return (
        <Group {...field} isRadio>
          <Choices look={option.type === "toggle-switch" ? "segments" : "swatches"} {...single} />
        </Group>
      );
  }
}
