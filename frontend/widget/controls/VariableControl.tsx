import type { Variable } from "../../shared/api-types";
import { abridged, sameNumber, showMeasure } from "../../shared/numbers";
import { own } from "../../shared/own";
import { stateOf, valueOfVariable } from "../block-state";
import type { Session } from "../session";
import { useLanguage } from "../words";
import { worded } from "../words/faults";
import { Field } from "./Field";
import { NumberControl } from "./NumberControl";
import { Select } from "./Select";
import { UNREADABLE } from "./typing";

interface Props {
  session: Session;
  variable: Variable;
}

export function VariableControl({ session, variable }: Props) {
  const language = useLanguage();
  const state = stateOf(session, variable.id);
  const value = valueOfVariable(session, variable);
  const assign = (next: string | boolean) => session.assign(variable, next);
  const problems = state.faults.map((fault) => worded(fault, session.product, language));
  const field = { block: variable, problems };

  if (variable.computed) {
    return (
      <Field {...field} class="inline computed">
        {({ id }) => (
          <output id={id} aria-live="off">
            {value === ""
              ? "–"
              : showMeasure(abridged(String(value)), variable.unit, language.locale)}
          </output>
        )}
      </Field>
    );
  }
  if (variable.type === "boolean") {
    const isOn = value === true || value === "1" || value === "true";
    const other = isOn ? "0" : "1";
    const disabledBy = state.disables(other);
    return (
      <Field
        {...field}
        block={{ ...variable, description: disabledBy?.message ?? variable.description }}
        class="inline"
      >
        {(wiring) => (
          <input
            {...wiring}
            class="switch"
            type="checkbox"
            checked={isOn}
            disabled={!!disabledBy || state.hides(other)}
            onChange={(event) => assign(event.currentTarget.checked)}
          />
        )}
      </Field>
    );
  }
  if (variable.type === "select") {
    const offers = variable.options
      .filter((option) => !state.hides(option.value))
      .map((option) => ({ ...option, disabledBy: state.disables(option.value) }));
    const selected = offers.find((offer) => sameNumber(offer.value, String(value)))?.value ?? "";
    return (
      <Field {...field}>
        {(wiring) => <Select wiring={wiring} offers={offers} value={selected} onChange={assign} />}
      </Field>
    );
  }
  return (
    <NumberControl
      {...{ variable, problems }}
      value={String(value)}
      isUnreadable={own(session.chosen.variables, variable.key) === UNREADABLE}
      nearest={state.faults.flatMap((fault) => fault.nearest ?? [])}
      onChange={assign}
    />
  );
}
