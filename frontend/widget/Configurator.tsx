import type { Variable } from "../shared/api-types";
import { Actions, type Selling } from "./Actions";
import { stateOf } from "./block-state";
import { Billing } from "./controls/Billing";
import { OptionControl } from "./controls/OptionControl";
import { VariableControl } from "./controls/VariableControl";
import { Picture } from "./picture/Picture";
import { Summary } from "./Summary";
import type { Session } from "./session";
import { useLanguage } from "./words";

export function Configurator({ session, selling }: { session: Session; selling: Selling }) {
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
  const variables = (product?.variables ?? []).filter((it) => !stateOf(session, it.id).isHidden);
  const options = (product?.optionBlocks ?? []).filter((it) => !stateOf(session, it.id).isHidden);
  const control = (variable: Variable) => (
    <VariableControl key={variable.id} {...{ session, variable }} />
  );
  return (
    <div class="configurator" lang={code}>
      {product && <Picture session={session} product={product} />}
      <div class="order">
        <div class="controls" part="controls" onFocusIn={reveal}>
          <Billing session={session} />
          {variables.filter(isMeasure).map(control)}
          {options.map((option) => (
            <OptionControl key={option.id} {...{ session, option }} />
          ))}
          {variables.filter((it) => !isMeasure(it)).map(control)}
        </div>
        <Summary session={session} shownIds={[...variables, ...options].map((it) => it.id)}>
          <Actions session={session} selling={selling} />
        </Summary>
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
