/** Lists a project's presets, which are sets of choices made in one click. */
import { Pencil, Plus } from "lucide-preact";
import { useDraft } from "../draft/context";
import { Button } from "../ui/buttons";
import { Alert, Card } from "../ui/layout";
import { deleteItem, Menu, moveItems } from "../ui/Menu";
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
    const move = (to: number) => setPresets(draft, others.toSpliced(to, 0, preset));
    const remove = () => {
      setPresets(draft, others);
      toast(`Deleted ${name}. Undo brings it back.`);
    };
    return (
      <li key={preset.name} class="row preset-row">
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
            ...moveItems(presets, index, move),
            deleteItem(remove),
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
        <ul>{presets.map(row)}</ul>
      ) : (
        <p>Make some choices in the preview, then add them as a preset.</p>
      )}
      <Alert text={problem && `Not saved yet. ${problem.message}`} />
    </Card>
  );
}
