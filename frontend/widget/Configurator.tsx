import type { Variable } from "../shared/api-types";
import { Actions, type Selling } from "./Actions";
import { stateOf } from "./block-state";
import { Billing } from "./controls/Billing";
import type { Offer } from "./controls/Choices";
import { OptionControl } from "./controls/OptionControl";
import { Presets } from "./controls/Presets";
import { VariableControl } from "./controls/VariableControl";
import { Picture } from "./picture/Picture";
import { Comparison } from "./pricing/Comparison";
import { CardPrice, Highlights, listPrice } from "./pricing/cards";
import { Plans } from "./pricing/Plans";
import { Summary } from "./Summary";
import type { Session } from "./session";
import { useLanguage } from "./words";

export function Configurator({ session, selling }: { session: Session; selling: Selling }) {
  const { words, code, say } = useLanguage();
  const { product, outcome } = session;
  // Defaults come with the first reply, so controls wait for it and never show a wrong one.
  if (!outcome) {
    return (
      <p class="loading" role="status" lang={code}>
        {words.loading}
      </p>
    );
  }
  const variables = (product?.variables ?? []).filter((it) => !stateOf(session, it.id).isHidden);
  const options = (product?.optionBlocks ?? []).filter((it) => !stateOf(session, it.id).isHidden);
  const control = (variable: Variable) => (
    <VariableControl key={variable.id} {...{ session, variable }} />
  );
  const page = product?.pricingPage;
  const plans = options.find(({ id }) => id === page?.planOptionId);
  const addOns = options.find(({ id }) => id === page?.addOnOptionId);
  const cards = page?.addOns.filter((it) => addOns && !stateOf(session, addOns.id).hides(it.value));
  const loose = variables.filter(({ key }) => !cards?.some((it) => it.countVariableKey === key));
  const addOnExtras = ({ value, disabledBy }: Offer) => {
    const card = cards?.find((it) => it.value === value);
    if (!card) return {};
    return {
      disabledBy: disabledBy && {
        ...disabledBy,
        message: say(disabledBy.message ?? words.unavailable),
      },
      details: !disabledBy && (
        <small>
          <Highlights card={card} />
        </small>
      ),
      aside: <CardPrice price={listPrice(session, card)} />,
      below: variables.filter(({ key }) => key === card.countVariableKey).map(control)[0],
    };
  };
  const first = (
    <>
      <Billing session={session} />
      <Presets session={session} />
    </>
  );
  return (
    <div class="configurator" lang={code}>
      {product && !page && <Picture session={session} product={product} />}
      <div class="order">
        {page && (
          <div class="offer" onFocusIn={reveal}>
            {first}
            {plans && <Plans {...{ session, selling, page, addOns }} option={plans} />}
            {page.isBeforeTax && <p class="hint">{words.beforeTax}</p>}
          </div>
        )}
        <div class="controls" part="controls" onFocusIn={reveal}>
          {!page && first}
          {loose.filter(isMeasure).map(control)}
          {options.map(
            (option) =>
              option !== addOns && <OptionControl key={option.id} {...{ session, option }} />,
          )}
          {loose.filter((it) => !isMeasure(it)).map(control)}
          {addOns && <OptionControl session={session} option={addOns} extras={addOnExtras} />}
        </div>
        <Summary session={session} shownIds={[...variables, ...options].map((it) => it.id)}>
          <Actions session={session} selling={selling} />
        </Summary>
        {page && <Comparison {...{ session, page }} />}
      </div>
    </div>
  );
}

/** A browser takes a control for visible even where the total or the picture is stuck over it. */
function reveal({ target }: Event): void {
  if ((target as Element).matches(":focus-visible")) {
    (target as Element).scrollIntoView({ block: "nearest" });
  }
}

/** Sizes come before the options, which often depend on them. Counts and switches come last. */
function isMeasure(variable: Variable): boolean {
  return variable.type === "number" && !!variable.unit;
}
