import { useDraft } from "../draft/context";
import type { Settings } from "../draft/types";

/** Binds fields to the project's settings: `<TextField {...setting("taxLabel")} />`. */
export function useSetting() {
  const draft = useDraft();
  return <K extends keyof Settings>(name: K) => ({
    value: draft.doc.value.settings[name],
    error: draft.problems.value.find((it) => it.field === "settings" && it.path.startsWith(name))
      ?.message,
    // Null puts a setting back to its default, where leaving it out would leave it as it is.
    onChange: (value: Settings[K] | undefined) =>
      draft.edit((doc) => Object.assign(doc.settings, { [name]: value ?? null }), name),
  });
}
