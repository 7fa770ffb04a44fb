import type { Fault, Restriction } from "../shared/api-types";
import type { Session } from "./session";

/** What the server last said of one option or variable. */
export interface BlockState {
  isHidden: boolean;
  hides(value: string): boolean;
  disables(value: string): Restriction | undefined;
  faults: Fault[];
}

export function stateOf(session: Session, blockId: string): BlockState {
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
