/** What one option or variable shows: its value, its faults, and what rules hide or disable. */
import type * as Api from "../shared/api-types";
import { own } from "../shared/own";
import { selectionIn } from "./choices";
import type { Session } from "./session";

/** What the server last said of one option or variable. */
export interface BlockState {
  isHidden: boolean;
  hides(value: string): boolean;
  disables(value: string): Api.Restriction | undefined;
  faults: Api.Fault[];
}

export function blockState(session: Session, blockId: string): BlockState {
  const isAbout = (it: { blockId?: string }) => it.blockId === blockId;
  const hidden = session.availability.hidden.filter(isAbout);
  const disabled = session.availability.disabled.filter(isAbout);
  return {
    isHidden: hidden.some((rule) => !rule.values),
    hides: (value) => hidden.some((rule) => rule.values?.includes(value)),
    disables: (value) => disabled.find((rule) => rule.values?.includes(value)),
    faults:
      session.outcome?.state === "refused" ? session.outcome.error.details.filter(isAbout) : [],
  };
}

/** An option's selection: the shopper's, unless a rule has hidden it, or else the server's. */
export function selectionOf(session: Session, option: Api.Option): Api.Selection | undefined {
  const state = blockState(session, option.id);
  const chosen = selectionIn(session.chosen, option);
  const isDropped = state.isHidden || (typeof chosen === "string" && state.hides(chosen));
  const isUndecided = !state.isHidden && !state.faults.length;
  return (
    (isDropped ? null : chosen) ??
    selectionIn(session.resolved, option) ??
    (isUndecided ? selectionIn(session.lastPriced, option) : undefined)
  );
}

/** A variable's value: the shopper's, unless a rule has hidden it, or else the server's. */
export function valueOfVariable(session: Session, variable: Api.Variable): Api.VariableValue {
  const state = blockState(session, variable.id);
  const chosen = variable.computed ? undefined : own(session.chosen.variables, variable.key);
  // Rules name a switch's two values 0 and 1.
  const ruleValue = typeof chosen === "boolean" ? String(Number(chosen)) : (chosen ?? "");
  const isDropped = state.isHidden || state.hides(ruleValue);
  return (isDropped ? null : chosen) ?? own(session.resolved.variables, variable.key) ?? "";
}
