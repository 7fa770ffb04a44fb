/** A hook that binds form fields to the project's settings. */
import { useDraft } from "../draft/context";
import { merge } from "../draft/merge";
import { same } from "../draft/same";
import type { Settings } from "../draft/types";

/** Used as in `<TextField {...setting("taxLabel")} />`. */
export function useSetting() {
  const draft = useDraft();
  const { settings } = draft.doc.value;
  return <K extends keyof Settings>(name: K) => ({
    value: settings[name],
    error: draft.problems.value.find((it) => it.field === "settings" && it.path.startsWith(name))
      ?.message,
    onChange(value: Settings[K] | undefined) {
      // Null puts a setting back to its default, where leaving it out would leave it as it is.
      const mine = { ...settings, [name]: value ?? null };
      // A dialog may have been open while others changed the settings.
      const merged = merge(settings, mine, draft.doc.value.settings);
      if (!same(merged, draft.doc.value.settings)) draft.set({ settings: merged }, name);
    },
  });
}
