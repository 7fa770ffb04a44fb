import type { Variable } from "../shared/api-types";
import { stateOf } from "./block-state";
import { OptionControl } from "./controls/OptionControl";
import { VariableControl } from "./controls/VariableControl";
import { Summary } from "./Summary";
import type { Session } from "./session";
import { onServer } from "./source";
import { words } from "./words";

export function Configurator({ session, locale }: { session: Session; locale: string }) {
  const { product, outcome } = session;
  // Defaults come with the first reply, so controls wait for it and never show a wrong one.
  if (!outcome) {
    return (
      <p class="loading" role="status">
        {words.loading}
      </p>
    );
  }
  const variables = (product?.variables ?? []).filter((it) => !stateOf(session, it.id).isHidden);
  const options = (product?.optionBlocks ?? []).filter((it) => !stateOf(session, it.id).isHidden);
  const control = (variable: Variable) => (
    <VariableControl key={variable.id} {...{ session, variable, locale }} />
  );
  return (
    <div class="configurator">
      <div class="side">
        {product?.imageUrl && (
          <img class="picture" part="picture" src={onServer(product.imageUrl)} alt="" />
        )}
        <Summary
          session={session}
          locale={locale}
          shownIds={[...variables, ...options].map((it) => it.id)}
        />
      </div>
      <div class="controls" part="controls">
        {variables.filter(isMeasure).map(control)}
        {options.map((option) => (
          <OptionControl key={option.id} {...{ session, option }} />
        ))}
        {variables.filter((it) => !isMeasure(it)).map(control)}
      </div>
    </div>
  );
}

/** Sizes come before the options, which often depend on them. Counts and switches come last. */
function isMeasure(variable: Variable): boolean {
  return variable.type === "number" && !!variable.unit;
}
