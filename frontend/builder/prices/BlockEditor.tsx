/** The form for one pricing block, of any type. */
import { useDraft, usePart } from "../draft/context";
import { typeOf } from "../draft/kinds";
import type { Block } from "../draft/types";
import { namedChoices } from "../ui/choices";
import { CheckField, SelectField, TextField } from "../ui/fields";
import { moveToGroup, possibleGroups } from "./Folders";
import { Uncharged } from "./Uncharged";

export function BlockEditor({ block }: { block: Block }) {
  const draft = useDraft();
  const bind = usePart(block);
  const groups = possibleGroups(draft.doc.value, block);
  const { Editor, isAmount } = typeOf(block);
  const whileOff = isAmount
    ? "While off, it is worth 0."
    : "While off, shoppers do not see it and it keeps its default.";
  return (
    <>
      <div class="field-row">
        <TextField label="Name" {...bind("name")} />
        {groups.length > 0 && (
          <SelectField
            label="Group"
            choices={namedChoices(groups, "None")}
            {...bind("groupId")}
            value={block.groupId ?? ""}
            onChange={(id) => moveToGroup(draft, block, id || undefined)}
          />
        )}
      </div>
      <Editor block={block} />
      <CheckField label="In use" hint={whileOff} {...bind("enabled")} />
      <Uncharged only={block.id} />
    </>
  );
}
