/** The buttons that each set several options at once, and leave the rest as they are. */
import type { Preset, Selection } from "../../shared/api-types";
import { selectionOf } from "../block-state";
import { countsOf, selectionIn, withSelection } from "../choices";
import type { Session } from "../session";
import { useLanguage } from "../words";
import { Group } from "./Field";

export function Presets({ session }: { session: Session }) {
  const { words } = useLanguage();
  const { presets = [], optionBlocks = [] } = session.product ?? {};
  const button = (preset: Preset) => {
    let choices = session.chosen;
    let isChosen = true;
    for (const option of optionBlocks) {
      const selection = selectionIn(preset, option);
      if (selection === undefined) continue;
      choices = withSelection(choices, option, selection);
      isChosen &&= comparable(selection) === comparable(selectionOf(session, option));
    }
    return (
      <button
        key={preset.name}
        type="button"
        class="preset"
        part="preset"
        aria-pressed={isChosen}
        onClick={() => session.choose(choices)}
      >
        {preset.label}
      </button>
    );
  };
  if (!presets.length) return null;
  return (
    <Group block={{ name: words.presets }} problems={[]}>
      {presets.map(button)}
    </Group>
  );
}

/** A text that is the same for equal selections, whatever their order. */
function comparable(selection?: Selection): string {
  const counts = countsOf(selection).filter(([, count]) => count);
  return counts.sort().join();
}
