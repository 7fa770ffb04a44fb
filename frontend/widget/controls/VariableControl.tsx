import type { Variable } from "../../shared/api-types";
import { sameNumber, showNumber } from "../../shared/numbers";
import { own } from "../../shared/own";
import { stateOf } from "../block-state";
import type { Session } from "../session";
import { Field } from "./Field";
import { NumberControl } from "./NumberControl";
import { Select } from "./Select";

interface Props {
  session: Session;
  variable: Variable;
  locale: string;
}

export function VariableControl({ session, variable, locale }: Props) {
  const state = stateOf(session, variable.id);
  const chosen = variable.computed ? undefined : own(session.chosen.variables, variable.key);
  const isDropped = state.hides(typeof chosen === "boolean" ? String(+chosen) : (chosen ?? ""));
  const value = (isDropped ? null : chosen) ?? own(session.resolved.variables, variable.key) ?? "";
  const assign = (next: string | boolean) => session.assign(variable, next);
  const field = { block: variable, problems: state.faults.map((fault) => fault.message) };

  if (variable.computed) {
    return (
      <Field {...field} class="inline computed">
        {({ id }) => (
          <output id={id} aria-live="off">
            {value === "" ? "–" : showNumber(abridged(String(value)), locale)} {variable.unit}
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
      {...{ variable, locale }}
      value={String(value)}
      faults={state.faults}
      onChange={assign}
    />
  );
}

/** A computed value may be a repeating quotient with 28 digits. */
function abridged(value: string): string {
  return value
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "")
    .replace(/(\.\d{4})\d+$/, "$1…");
}
