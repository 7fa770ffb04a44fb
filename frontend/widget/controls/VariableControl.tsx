/** Draws the control that suits a variable's type. */
import type { Variable } from "../../shared/api-types";
import { abridged, sameNumber, showMeasure } from "../../shared/numbers";
import { own } from "../../shared/own";
import { blockState, valueOfVariable } from "../block-state";
import type { Session } from "../session";
import { useLanguage } from "../words";
import { faultMessage } from "../words/faults";
import { Field } from "./Field";
import { NumberControl } from "./NumberControl";
import { UNREADABLE } from "./number-input";
import { Select } from "./Select";

interface Props {
  session: Session;
  variable: Variable;
}

export function VariableControl({ session, variable }: Props) {
  const language = useLanguage();
  const state = blockState(session, variable.id);
  const value = valueOfVariable(session, variable);
  const assign = (next: string | boolean) => session.assign(variable, next);
  const problems = state.faults.map((fault) => faultMessage(fault, session.product, language));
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
        {(attributes) => (
          <input
            {...attributes}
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
    const choices = variable.options
      .filter((option) => !state.hides(option.value))
      .map((option) => ({ ...option, disabledBy: state.disables(option.value) }));
    const selected = choices.find((choice) => sameNumber(choice.value, String(value)))?.value ?? "";
    return (
      <Field {...field}>
        {(attributes) => (
          <Select attributes={attributes} choices={choices} value={selected} onChange={assign} />
        )}
      </Field>
    );
  }
  return (
    <NumberControl
      variable={variable}
      problems={problems}
      value={String(value)}
      isUnreadable={own(session.chosen.variables, variable.key) === UNREADABLE}
      nearest={state.faults.flatMap((fault) => fault.nearest ?? [])}
      onChange={assign}
    />
  );
}
