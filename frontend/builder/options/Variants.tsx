/** The list of an option's choices, each with its colour, picture and surcharge. */
import { Eraser, Pencil, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import { labelOf, tablesKeyedBy } from "../draft/queries";
import type { Doc, Option, Table, Variant } from "../draft/types";
import { currencySign } from "../editor/locales";
import { Uncharged } from "../prices/Uncharged";
import { Link } from "../router";
import { AlwaysZero } from "../tables/AlwaysZero";
import { amountOf, priceText } from "../tables/prices";
import { Button } from "../ui/buttons";
import { ask } from "../ui/dialogs";
import { CheckField, NumberField, TextField } from "../ui/fields";
import { deleteItem, Menu, moveItems } from "../ui/Menu";
import { PictureField } from "../ui/PictureField";
import { moveVariant } from "./move-variant";
import { withVariants } from "./new-option";
import { removeVariant } from "./remove-variant";
import { rowFor, setSurcharge, surchargeTables, tableFor } from "./surcharges";

export function Variants({ option }: { option: Option }) {
  const draft = useDraft();
  const [label, setLabel] = useState("");
  const surcharges = surchargeTables(draft, option);
  const others = tablesKeyedBy(draft.doc.value, option).filter((it) => !surcharges.includes(it));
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
        <VariantRow
          key={variant.value}
          option={option}
          variant={variant}
          index={index}
          table={tableFor(surcharges, variant.value)}
        />
      ))}
      <form class="inline-fields" onSubmit={add}>
        <TextField
          label="New choice"
          isLabelHidden
          placeholder="Another choice"
          required
          value={label}
          onChange={setLabel}
        />
        <Button type="submit" icon={Plus}>
          Add choice
        </Button>
      </form>
      <TableLinks lead="These amounts are kept in" tables={surcharges} />
      <TableLinks
        lead={`Surcharges come on top of the prices by ${option.name} in`}
        tables={others}
      />
      {surcharges.map(({ id }) => (
        <Uncharged key={id} only={id} />
      ))}
      <AlwaysZero only={option} />
    </div>
  );
}

function TableLinks({ lead, tables }: { lead: string; tables: Table[] }) {
  const { path } = useDraft();
  const links = tables.flatMap(({ id, name }, index) => [
    index ? ", " : " ",
    <Link key={id} href={`${path}/prices/${encodeURIComponent(id)}`}>
      {name}
    </Link>,
  ]);
  return tables.length ? <p class="hint">{[lead, ...links, "."]}</p> : null;
}

interface RowProps {
  option: Option;
  variant: Variant;
  index: number;
  /** The table that holds its surcharge. */
  table?: Table;
}

function VariantRow({ option, variant, index, table }: RowProps) {
  const draft = useDraft();
  const { settings } = draft.doc.value;
  const name = labelOf(variant);
  const row = table && rowFor(table, variant.value);
  const amount = table && row && amountOf(table, row);
  const charged = row ?? (table && rowFor(table, "*"));
  const isFree = !charged && (!table || table.tableNoMatch === "zero");
  const placeholder = isFree
    ? "0"
    : charged?.priceFormula
      ? "Formula"
      : (table && charged && priceText(draft.doc.value, table, charged)) || "No price";
  const own = (doc: Doc) =>
    doc.optionBlocks
      .find(({ id }) => id === option.id)
      ?.variants.find(({ value }) => value === variant.value);
  const change = (fields: Partial<Variant>) =>
    draft.edit(
      (doc) => Object.assign(own(doc) ?? {}, fields),
      `${option.id} ${variant.value} ${Object.keys(fields)}`,
    );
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
        isLabelHidden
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
        isLabelHidden
        locale={settings.locale}
        unit={currencySign(settings)}
        placeholder={placeholder}
        value={amount}
        onChange={(typed) => setSurcharge(draft, option, variant.value, typed)}
      />
      <Menu
        label={`More for ${name}`}
        items={[
          { text: "Details", icon: Pencil, run: editDetails },
          ...moveItems(option.variants, index, (to) => moveVariant(draft, option, index, to)),
          !!variant.color && {
            text: "Remove colour",
            icon: Eraser,
            run: () => change({ color: undefined }),
          },
          deleteItem(() => removeVariant(draft, option, variant)),
        ]}
      />
    </div>
  );
}
