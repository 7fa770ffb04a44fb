/** A pricing page's row of plan cards, which stays in step with the plan option's own control. */
import type { Plan, PricingPage } from "../../../shared/api-types";
import type { ShopActions } from "../../Actions";
import type { Session } from "../../session";
import {
  blockState,
  countsOf,
  fill,
  selectionOf,
  useEffect,
  useLanguage,
  useRef,
  withSelection,
} from "../core";
import { CardPrice, Highlights, listPrice, shownOption } from "./cards";

interface Props {
  session: Session;
  actions: ShopActions;
  page: PricingPage;
}

export function Plans({ session, actions, page }: Props) {
  const { words } = useLanguage();
  const option = shownOption(session, page.planOptionId);
  const addOns = shownOption(session, page.addOnOptionId);
  const chosen = option && selectionOf(session, option);
  const row = useRef<HTMLDivElement>(null);
  // Not scrollIntoView, which would move the shop's page as well.
  useEffect(() => {
    const card = row.current?.querySelector<HTMLElement>(".chosen");
    row.current?.scrollTo(card?.offsetLeft ?? 0, 0);
  }, [chosen]);
  if (!option) return null;
  const state = blockState(session, option.id);

  const choose = ({ value }: Plan) => {
    const ticked = countsOf(addOns && selectionOf(session, addOns)).map(([addOn]) => addOn);
    const kept = ticked.filter((addOn) =>
      page.addOns.some((it) => it.value === addOn && it.availableFor.includes(value)),
    );
    const dropsSome = addOns && kept.length < ticked.length;
    if (dropsSome) session.chosen = withSelection(session.chosen, addOns, kept);
    session.select(option, value);
    if (dropsSome) session.showNotice("unticked");
  };
  const card = (plan: Plan) => {
    const price = listPrice(session, plan);
    const isChosen = plan.value === chosen;
    const disabledBy = state.disables(plan.value);
    const leadsToQuote = price?.priceStatus === "on-request" && actions.buttons.includes("quote");
    const label = isChosen ? words.chosen : words.pick;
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
            if (leadsToQuote) actions.quote.openWhenReady();
            else actions.quote.cancel();
          }}
        >
          {leadsToQuote ? words.contact : label}
          <span class="visually-hidden"> {plan.label}</span>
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
