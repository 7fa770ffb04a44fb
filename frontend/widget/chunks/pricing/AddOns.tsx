/** A pricing page's add-ons: their checkboxes, each with its features, price and count. */
import type { PricingPage } from "../../../shared/api-types";
import type { Choice } from "../../controls/ChoiceList";
import type { Session } from "../../session";
import { blockState, OptionControl, useLanguage, VariableControl } from "../core";
import { CardPrice, Highlights, listPrice, shownOption } from "./cards";

/** The ids of the blocks whose controls `AddOns` draws: its option, and the add-ons' counts. */
export function addOnBlockIds(session: Session, page: PricingPage): string[] {
  const option = shownOption(session, page.addOnOptionId);
  if (!option) return [];
  const { hides } = blockState(session, option.id);
  const keys = page.addOns.filter(({ value }) => !hides(value)).map((it) => it.countVariableKey);
  const counts = session.product?.variables.filter(({ key }) => keys.includes(key)) ?? [];
  return [option, ...counts].map(({ id }) => id);
}

export function AddOns({ session, page }: { session: Session; page: PricingPage }) {
  const { words, translate } = useLanguage();
  const option = shownOption(session, page.addOnOptionId);
  const extras = ({ value, disabledBy }: Choice): Partial<Choice> => {
    const card = page.addOns.find((addOn) => addOn.value === value);
    if (!card) return {};
    const count = session.product?.variables.find(({ key }) => key === card.countVariableKey);
    return {
      disabledBy: disabledBy && {
        ...disabledBy,
        message: translate(disabledBy.message ?? words.unavailable),
      },
      details: !disabledBy && (
        <small>
          <Highlights card={card} />
        </small>
      ),
      price: <CardPrice price={listPrice(session, card)} />,
      countControl: count && !blockState(session, count.id).isHidden && (
        <VariableControl key={count.id} session={session} variable={count} />
      ),
    };
  };
  return option ? <OptionControl session={session} option={option} extras={extras} /> : null;
}
