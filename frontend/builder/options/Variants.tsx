import { ArrowDown, ArrowUp, Eraser, Pencil, Plus, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import { labelOf } from "../draft/queries";
import type { Option, Variant } from "../draft/types";
import { currencySign } from "../editor/locales";
import { Uncharged } from "../prices/Uncharged";
import { Link } from "../router";
import { amountOf } from "../tables/prices";
import { Button } from "../ui/buttons";
import { ask } from "../ui/dialogs";
import { CheckField, NumberField, TextField } from "../ui/fields";
import { Menu } from "../ui/Menu";
import { PictureField } from "../ui/PictureField";
import { withVariants } from "./new-option";
import { removeVariant } from "./remove-variant";
import { setSurcharge, surchargeTable } from "./surcharges";

export function Variants({ option }: { option: Option }) {
  const draft = useDraft();
  const [label, setLabel] = useState("");
  const table = surchargeTable(draft.doc.value, option)?.table;
  const add = (event: Event) => {
    event.preventDefault();
    draft.change(option, { variants: withVariants(option.variants, [label]) });
    setLabel("");
  };
  return (
    <div class="variants">
      <div class="variant headings" aria-hidden="true">
        <span>Choice</span>
        <span>Colour</span>
        <span>Picture</span>
        <span>Surcharge</span>
      </div>
      {option.variants.map((variant, index) => (
        <VariantRow key={variant.value} option={option} variant={variant} index={index} />
      ))}
      <form class="inline-fields" onSubmit={add}>
        <TextField
          label="New choice"
          isLabelUnseen
          placeholder="Another choice"
          required
          value={label}
          onChange={setLabel}
        />
        <Button type="submit" icon={Plus}>
          Add choice
        </Button>
      </form>
      {table && (
        <p class="hint">
          These amounts are kept in{" "}
          <Link href={`${draft.path}/prices/${encodeURIComponent(table.id)}`}>{table.name}</Link>.
        </p>
      )}
      {table && <Uncharged only={table.id} />}
    </div>
  );
}

function VariantRow({
  option,
  variant,
  index,
}: {
  option: Option;
  variant: Variant;
  index: number;
}) {
  const draft = useDraft();
  const { settings } = draft.doc.value;
  const name = labelOf(variant);
  const found = surchargeTable(draft.doc.value, option, variant.value);
  const row = found?.table.tableRows.find((it) => it.cells[found.key] === variant.value);
  const amount = found && row && amountOf(found.table, row);
  const isFree = !row && (!found || found.table.tableNoMatch === "zero");
  const change = (fields: Partial<Variant>) =>
    draft.edit(
      (doc) => {
        const own = doc.optionBlocks
          .find(({ id }) => id === option.id)
          ?.variants.find(({ value }) => value === variant.value);
        Object.assign(own ?? {}, fields);
      },
      `${option.id} ${variant.value} ${Object.keys(fields)}`,
    );
  const move = (to: number) => () =>
    draft.change(option, {
      variants: option.variants.toSpliced(index, 1).toSpliced(to, 0, variant),
    });
  const editDetails = () =>
    ask(name, {
      initial: {
        description: variant.description,
        maxCount: variant.maxCount,
        private: variant.private,
      },
      action: "Save",
      onSubmit: change,
      children: (bind) => (
        <>
          <TextField
            label="Description"
            hint={`Formulas and the API know this choice as "${variant.value}".`}
            {...bind("description")}
          />
          <CheckField
            label="Private"
            hint="Shoppers can neither see nor choose it."
            {...bind("private")}
          />
          {option.type === "modular" && (
            <NumberField
              label="Most that can be chosen"
              locale={settings.locale}
              {...bind("maxCount")}
            />
          )}
        </>
      ),
    });
  return (
    <div class="variant">
      <TextField
        label={`Choice ${index + 1}`}
        isLabelUnseen
        placeholder={variant.value}
        value={variant.label}
        onChange={(label) => change({ label })}
      />
      <label
        class="well color"
        data-unset={variant.color ? undefined : ""}
        style={{ backgroundColor: variant.color ?? "" }}
      >
        <input
          type="color"
          aria-label={`Colour of ${name}`}
          value={/^#\w{6}$/.test(variant.color ?? "") ? variant.color : "#cccccc"}
          onInput={(event) => change({ color: event.currentTarget.value })}
        />
      </label>
      <PictureField
        subject={`picture of ${name}`}
        value={variant.imageUrl}
        onChange={(imageUrl) => change({ imageUrl })}
      />
      <NumberField
        label={`Surcharge for ${name}`}
        isLabelUnseen
        locale={settings.locale}
        unit={currencySign(settings)}
        placeholder={isFree ? "0" : row?.priceFormula ? "Formula" : (row?.priceLabel ?? "No price")}
        value={amount}
        onChange={(typed) => setSurcharge(draft, option, variant.value, typed)}
      />
      <Menu
        label={`More for ${name}`}
        items={[
          { text: "Details", icon: Pencil, run: editDetails },
          index > 0 && { text: "Move up", icon: ArrowUp, run: move(index - 1) },
          index < option.variants.length - 1 && {
            text: "Move down",
            icon: ArrowDown,
            run: move(index + 1),
          },
          !!variant.color && {
            text: "Remove colour",
            icon: Eraser,
            run: () => change({ color: undefined }),
          },
          {
            text: "Delete",
            icon: Trash2,
            isDangerous: true,
            run: () => removeVariant(draft, option, variant),
          },
        ]}
      />
    </div>
  );
}
