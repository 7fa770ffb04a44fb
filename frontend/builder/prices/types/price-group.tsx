/** The group in the builder: a folder of blocks that adds them up. */
import { Folder } from "lucide-preact";
import type { Draft } from "../../draft/Draft";
import type { BlockType } from "../../draft/kinds";
import type { Group } from "../../draft/types";
import { ask } from "../../ui/dialogs";
import { TextField } from "../../ui/fields";
import { add, common } from "../add-block";

export const priceGroup: BlockType<Group> = {
  name: "Group",
  hint: "A folder, worth the sum of what is in it",
  icon: Folder,
  hue: "teal",
  isAmount: true,
  Editor: () => (
    <p class="hint">
      In a formula, a group is the sum of the prices in it. Drag blocks onto it in the list, or set
      their Group.
    </p>
  ),
  askToAdd,
  keys: () => [],
};

function askToAdd(draft: Draft): void {
  ask("Add a group", {
    initial: { name: "" },
    action: "Add group",
    onSubmit: ({ name }) => add(draft, { ...common(name), type: "price-group" }),
    children: (bind) => <TextField label="Name" required {...bind("name")} />,
  });
}
