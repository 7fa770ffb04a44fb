/** Lists a project's presets, which are sets of choices made in one click. */
import { ArrowDown, ArrowUp, Pencil, Plus, Trash2 } from "lucide-preact";
import { useDraft } from "../draft/context";
import { Button } from "../ui/buttons";
import { Card } from "../ui/layout";
import { Menu } from "../ui/Menu";
import { toast } from "../ui/toasts";
import type { Preset } from "./page-types";
import { choicesIn, describePreset, offeredChoices } from "./preset-choices";
import { askForPreset, setPresets } from "./preset-dialog";

export function Presets() {
  const draft = useDraft();
  const doc = draft.doc.value;
  const presets = doc.presets ?? [];
  const problem = draft.problems.value.find(({ field }) => field === "presets");
  const row = (preset: Preset, index: number) => {
    const name = preset.label || preset.name;
    const others = presets.toSpliced(index, 1);
    const move = (to: number) => () => setPresets(draft, others.toSpliced(to, 0, preset));
    const remove = () => {
      setPresets(draft, others);
      toast(`Deleted ${name}. Undo brings it back.`);
    };
    return (
      <li key={preset.name} class="preset-row">
        <div>
          <strong>{name}</strong>
          <p class="hint">{describePreset(doc, preset)}</p>
          {offeredChoices(doc, preset).size < choicesIn(preset).size && (
            <p class="error">Not offered: one of its choices is gone or private.</p>
          )}
        </div>
        <Menu
          label={`More for ${name}`}
          items={[
            { text: "Edit", icon: Pencil, run: () => askForPreset(draft, preset) },
            index > 0 && { text: "Move up", icon: ArrowUp, run: move(index - 1) },
            index < others.length && { text: "Move down", icon: ArrowDown, run: move(index + 1) },
            { text: "Delete", icon: Trash2, isDangerous: true, run: remove },
          ]}
        />
      </li>
    );
  };
  const add = (
    <Button icon={Plus} onClick={() => askForPreset(draft)}>
      Add a preset
    </Button>
  );
  return (
    <Card title="Presets" lead="Choices that shoppers make in one click." actions={add}>
      {presets.length ? (
        <ul class="preset-rows">{presets.map(row)}</ul>
      ) : (
        <p>Make some choices in the preview, then add them as a preset.</p>
      )}
      {problem && (
        <p class="notice failed" role="alert">
          Not saved yet. {problem.message}
        </p>
      )}
    </Card>
  );
}
