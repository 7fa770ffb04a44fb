/** The form for one pricing block, of any type. */
import { useDraft, usePart } from "../draft/context";
import type { BasePrice, Block } from "../draft/types";
import { currencySign } from "../editor/locales";
import { TableEditor } from "../tables/TableEditor";
import { UniquePriceEditor } from "../tables/UniquePriceEditor";
import { CheckField, type Choice, NumberField, SelectField, TextField } from "../ui/fields";
import { moveToGroup, possibleGroups } from "./Folders";
import { Uncharged } from "./Uncharged";
import { VariableEditor } from "./VariableEditor";

export function BlockEditor({ block }: { block: Block }) {
  const draft = useDraft();
  const bind = usePart(block);
  const groups = possibleGroups(draft.doc.value, block).map((it): Choice => [it.id, it.name]);
  const whileOff =
    block.type === "variable"
      ? "While off, shoppers do not see it and it keeps its default."
      : "While off, it is worth 0.";
  return (
    <>
      <div class="field-row">
        <TextField label="Name" {...bind("name")} />
        {groups.length > 0 && (
          <SelectField
            label="Group"
            choices={[["", "None"], ...groups]}
            {...bind("groupId")}
            value={block.groupId ?? ""}
            onChange={(id) => moveToGroup(draft, block, id || undefined)}
          />
        )}
      </div>
      {block.type === "base-price" && <Amount block={block} />}
      {block.type === "price-table" && <TableEditor table={block} />}
      {block.type === "unique-price" && <UniquePriceEditor block={block} />}
      {block.type === "variable" && <VariableEditor variable={block} />}
      {block.type === "price-group" && (
        <p class="hint">
          In a formula, a group is the sum of the prices in it. Drag blocks onto it in the list, or
          set their Group.
        </p>
      )}
      <CheckField label="In use" hint={whileOff} {...bind("enabled")} />
      <Uncharged only={block.id} />
    </>
  );
}

function Amount({ block }: { block: BasePrice }) {
  const { settings } = useDraft().doc.value;
  return (
    <NumberField
      label="Amount"
      unit={currencySign(settings)}
      locale={settings.locale}
      {...usePart(block)("basePrice")}
    />
  );
}
