/** Draws the control that suits an option's type. */
import type { Counts, Option, Selection } from "../../shared/api-types";
import { blockState, selectionOf } from "../block-state";
import { selectionIn } from "../choices";
import type { Session } from "../session";
import { useLanguage } from "../words";
import { faultMessage } from "../words/faults";
import { Carousel, type Choice, ChoiceList } from "./ChoiceList";
import { Field, Group } from "./Field";
import { Modules } from "./Modules";
import { UNREADABLE } from "./number-input";
import { Select } from "./Select";

interface Props {
  session: Session;
  option: Option;
  /** What a pricing page adds to each choice. */
  extras?(choice: Choice): Partial<Choice>;
}

export function OptionControl({ session, option, extras }: Props) {
  const state = blockState(session, option.id);
  const language = useLanguage();
  const selection = selectionOf(session, option);
  const select = (next: Selection) => session.select(option, next);

  const chosen = selectionIn(session.chosen, option);
  const hiddenChoice = option.variants.find(({ value }) => value === chosen && state.hides(value));
  const field = {
    block: option,
    hint: hiddenChoice && `${hiddenChoice.label}: ${language.words.unavailable}`,
    problems: state.faults.map((fault) => faultMessage(fault, session.product, language)),
  };
  const choices = option.variants
    .filter((variant) => !state.hides(variant.value))
    .map((variant) => ({ ...variant, disabledBy: state.disables(variant.value) }))
    .map((choice) => ({ ...choice, ...extras?.(choice) }));
  const value = typeof selection === "string" ? selection : "";
  const singleChoice = { choices, isChosen: (it: string) => it === value, onToggle: select };

  if (option.type === "text-input") {
    return (
      <Field {...field}>
        {(attributes) => (
          <input
            {...attributes}
            value={value}
            onInput={(event) => select(event.currentTarget.value)}
          />
        )}
      </Field>
    );
  }
  if (!choices.length && !state.faults.length) return null;
  switch (option.type) {
    case "dropdown":
      return (
        <Field {...field}>
          {(attributes) => (
            <Select attributes={attributes} choices={choices} value={value} onChange={select} />
          )}
        </Field>
      );
    case "checkbox": {
      const ticked = Array.isArray(selection) ? selection : [];
      const toggle = (it: string, isOn: boolean) =>
        select(isOn ? [...ticked, it] : ticked.filter((other) => other !== it));
      return (
        <Group {...field}>
          <ChoiceList
            layout="ticks"
            choices={choices}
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
          <Modules choices={choices} counts={counts} onChange={select} />
        </Group>
      );
    }
    case "carousel":
      return (
        <Group {...field} isRadio>
          <Carousel {...singleChoice} />
        </Group>
      );
    default:
      return (
        <Group {...field} isRadio>
          <ChoiceList
            layout={option.type === "toggle-switch" ? "segments" : "swatches"}
            {...singleChoice}
          />
        </Group>
      );
  }
}
