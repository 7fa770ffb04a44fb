import type { Option, Preset, Selection } from "../../shared/api-types";
import { selectionOf } from "../block-state";
import { countsOf, selectionIn, withSelection } from "../choices";
import type { Session } from "../session";
import { useLanguage } from "../words";
import { Group } from "./Field";

/** Each sets the options that it names, and leaves the rest as they are. */
export function Presets({ session }: { session: Session }) {
  const { words } = useLanguage();
  const { presets = [], optionBlocks = [] } = session.product ?? {};
  const button = (preset: Preset) => {
    let choices = session.chosen;
    let isChosen = true;
    const take = (option: Option, selection?: Selection) => {
      if (selection === undefined) return;
      choices = withSelection(choices, option, selection);
      isChosen &&= spelt(selection) === spelt(selectionOf(session, option));
    };
    for (const option of optionBlocks) take(option, selectionIn(preset, option));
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

function spelt(selection?: Selection): string {
  return `${countsOf(selection)
    .filter(([, count]) => count)
    .sort()}`;
}
