/** Gives the editor's components the draft that is being edited. */
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Binding } from "../ui/Form";
import type { Draft } from "./Draft";
import type { Part } from "./types";

export const DraftContext = createContext<Draft | null>(null);

export function useDraft(): Draft {
  const draft = useContext(DraftContext);
  if (!draft) throw new Error("This belongs inside the editor.");
  return draft;
}

/** Binds fields to a part: `<TextField {...bind("name")} />`. An emptied one is unset. */
export function usePart<T extends Part>(part: T) {
  const draft = useDraft();
  const problems = draft.problems.value.filter((problem) => problem.partId === part.id);
  return <K extends keyof T & string>(field: K): Binding<T[K]> => ({
    value: part[field],
    error: problems.find((problem) => problem.path === field)?.message,
    onChange(value) {
      const isUnset = value === "" && field !== "name";
      draft.change(part, { [field]: isUnset ? undefined : value } as Partial<T>);
    },
  });
}
