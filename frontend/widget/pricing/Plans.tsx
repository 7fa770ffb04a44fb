import { useEffect, useRef } from "preact/hooks";
import type { Option, Plan, PricingPage } from "../../shared/api-types";
import type { Selling } from "../Actions";
import { selectionOf, stateOf } from "../block-state";
import { countsOf, withSelection } from "../choices";
import type { Session } from "../session";
import { fill, useLanguage } from "../words";
import { CardPrice, Highlights, listPrice } from "./cards";

interface Props {
  session: Session;
  selling: Selling;
  page: PricingPage;
  option: Option;
  addOns?: Option;
}

/** A card for each plan. The option keeps its own control, which these stay in step with. */
export function Plans({ session, selling, page, option, addOns }: Props) {
  const { words } = useLanguage();
  const state = stateOf(session, option.id);
  const chosen = selectionOf(session, option);
  const row = useRef<HTMLDivElement>(null);
  // Not scrollIntoView, which would move the shop's page as well.
  useEffect(() => {
    const card = row.current?.querySelector<HTMLElement>(".chosen");
    row.current?.scrollTo(card?.offsetLeft ?? 0, 0);
  }, [chosen]);

  const choose = ({ value }: Plan) => {
    const ticked = countsOf(addOns && selectionOf(session, addOns)).map(([addOn]) => addOn);
    const kept = ticked.filter((addOn) =>
      page.addOns.some((it) => it.value === addOn && it.availableFor.includes(value)),
    );
    const dropsSome = addOns && kept.length < ticked.length;
    if (dropsSome) session.chosen = withSelection(session.chosen, addOns, kept);
    session.select(option, value);
    if (dropsSome) session.tell("unticked");
  };
  const card = (plan: Plan) => {
    const price = listPrice(session, plan);
    const isChosen = plan.value === chosen;
    const disabledBy = state.disables(plan.value);
    const leadsToQuote = price?.priceStatus === "on-request" && selling.buttons.includes("quote");
    const text = leadsToQuote ? words.contact : isChosen ? words.chosen : words.pick;
    return (
      <div key={plan.value} class={isChosen ? "plan chosen" : "plan"} part="plan">
        <h2>{plan.label}</h2>
        <p class="hint">{disabledBy?.message ?? plan.description}</p>
        <CardPrice price={price} />
        <button
          type="button"
          class={isChosen ? "button primary" : "button"}
          part="button"
          aria-pressed={leadsToQuote ? undefined : isChosen}
          disabled={!!disabledBy}
          onClick={() => {
            choose(plan);
            selling.request.awaitsPrice = leadsToQuote;
          }}
        >
          {text}
          <span class="unseen"> {plan.label}</span>
        </button>
        <p>
          {plan.buildsOn && <b>{fill(words.buildsOn, plan.buildsOn)}</b>}
          <Highlights card={plan} />
        </p>
      </div>
    );
  };
  return (
    <div class="plans" ref={row}>
      {page.plans.filter((plan) => !state.hides(plan.value)).map(card)}
    </div>
  );
}
