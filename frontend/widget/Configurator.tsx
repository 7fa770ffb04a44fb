/** Lays out the whole widget: the picture or the plan cards, the controls and the summary. */
import type { Variable } from "../shared/api-types";
import { Actions, type ShopActions } from "./Actions";
import { blockState } from "./block-state";
import { chunks } from "./chunks/loader";
import { Billing } from "./controls/Billing";
import { OptionControl } from "./controls/OptionControl";
import { Presets } from "./controls/Presets";
import { VariableControl } from "./controls/VariableControl";
import { Picture } from "./Picture";
import { Summary } from "./Summary";
import type { Session } from "./session";
import { useLanguage } from "./words";

export function Configurator({ session, actions }: { session: Session; actions: ShopActions }) {
  const { words, code } = useLanguage();
  const { product, outcome } = session;
  // Defaults come with the first reply, so controls wait for it and never show a wrong one.
  if (!outcome) {
    return (
      <p class="loading" role="status" lang={code}>
        {words.loading}
      </p>
    );
  }
  const page = product?.pricingPage;
  // Without its chunk, a pricing page is an ordinary form with the same choices.
  const pricing = page && chunks.pricing;
  const shownIds = [...(product?.variables ?? []), ...(product?.optionBlocks ?? [])]
    .map(({ id }) => id)
    .filter((id) => !blockState(session, id).isHidden);
  const addOnIds = pricing ? pricing.addOnBlockIds(session, page) : [];
  const hasPlainControl = ({ id }: { id: string }) =>
    shownIds.includes(id) && !addOnIds.includes(id);
  const variables = product?.variables.filter(hasPlainControl) ?? [];
  const options = product?.optionBlocks.filter(hasPlainControl) ?? [];

  const variableControl = (variable: Variable) => (
    <VariableControl key={variable.id} session={session} variable={variable} />
  );
  const billingAndPresets = (
    <>
      <Billing session={session} />
      <Presets session={session} />
    </>
  );
  return (
    <div class="configurator" lang={code}>
      {product && !page && <Picture session={session} product={product} />}
      <div class="order">
        {pricing && (
          <div class="offer" onFocusIn={scrollToFocus}>
            {billingAndPresets}
            <pricing.Plans session={session} actions={actions} page={page} />
            {page.isBeforeTax && <p class="hint">{words.beforeTax}</p>}
          </div>
        )}
        <div class="controls" part="controls" onFocusIn={scrollToFocus}>
          {!pricing && billingAndPresets}
          {variables.filter(isSize).map(variableControl)}
          {options.map((option) => (
            <OptionControl key={option.id} session={session} option={option} />
          ))}
          {variables.filter((variable) => !isSize(variable)).map(variableControl)}
          {pricing && <pricing.AddOns session={session} page={page} />}
        </div>
        <Summary session={session} shownIds={shownIds} onReload={actions.reloadPage}>
          <Actions session={session} actions={actions} />
        </Summary>
        {pricing && <pricing.Comparison session={session} page={page} />}
      </div>
    </div>
  );
}

/** Scrolls a focused control clear of the sticky total and picture, which a browser would not. */
function scrollToFocus(event: Event): void {
  const control = event.target as Element;
  if (control.matches(":focus-visible")) control.scrollIntoView({ block: "nearest" });
}

/** Whether a variable is a size. Sizes come before the options, which often depend on them. */
function isSize(variable: Variable): boolean {
  return variable.type === "number" && !!variable.unit;
}
