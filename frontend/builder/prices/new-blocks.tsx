/** The dialogs that add a pricing block. */
import type { Draft } from "../draft/Draft";
import { blocksOf, choicesOf, isSingleChoice } from "../draft/queries";
import { type Block, type Doc, newId } from "../draft/types";
import { currencySign } from "../editor/locales";
import { go } from "../router";
import { newTable } from "../tables/prices";
import { ask, tell } from "../ui/dialogs";
import { CheckList, type Choice, NumberField, SelectField, TextField } from "../ui/fields";

type Typed = string | undefined;

const named = (parts: { id: string; name: string }[]) =>
  parts.map((it): Choice => [it.id, it.name]);
export const common = (name: string) => ({ id: newId("pb"), name: name.trim(), enabled: true });

export function add(draft: Draft, block: Block, tab = "prices"): void {
  draft.edit((doc) => doc.pricingBlocks.push(block));
  go(`${draft.path}/${tab}/${block.id}`);
}

/** What a table can be keyed by. */
export function possibleKeys(doc: Doc) {
  return [
    ...doc.optionBlocks.filter((it) => it.type !== "text-input"),
    ...blocksOf(doc, "variable"),
  ];
}

export function askForBasePrice(draft: Draft): void {
  const { settings } = draft.doc.value;
  ask("Add a base price", {
    initial: { amount: undefined as Typed },
    action: "Add base price",
    onSubmit: ({ amount }) =>
      add(draft, { ...common("Base price"), type: "base-price", basePrice: amount }),
    children: (bind) => (
      <NumberField
        label="Amount"
        unit={currencySign(settings)}
        locale={settings.locale}
        {...bind("amount")}
      />
    ),
  });
}

export function askForGroup(draft: Draft): void {
  ask("Add a group", {
    initial: { name: "" },
    action: "Add group",
    onSubmit: ({ name }) => add(draft, { ...common(name), type: "price-group" }),
    children: (bind) => <TextField label="Name" required {...bind("name")} />,
  });
}

export function askForTable(draft: Draft): void {
  const keys = possibleKeys(draft.doc.value);
  const hint = keys.length
    ? "Tick two sizes for a grid. Tick nothing for one fixed amount, such as a fee."
    : "Add options or sizes first. Without any, it holds one fixed amount.";
  ask("Add a price table", {
    initial: { name: "", ids: [] as string[] },
    action: "Add table",
    onSubmit: ({ name, ids }) =>
      add(
        draft,
        newTable(
          name.trim(),
          keys.filter(({ id }) => ids.includes(id)),
        ),
      ),
    children: (bind) => (
      <>
        <TextField label="Name" required {...bind("name")} />
        <CheckList
          label="The price depends on"
          hint={hint}
          choices={named(keys)}
          {...bind("ids")}
        />
      </>
    ),
  });
}

export function askForUniquePrice(draft: Draft): void {
  const options = draft.doc.value.optionBlocks;
  const modules = options
    .filter((it) => it.type === "modular")
    .flatMap((option) => choicesOf(option).map(([value, label]) => ({ option, value, label })));
  const columns = named(options.filter(isSingleChoice));
  if (!modules.length || !columns.length) {
    tell(
      "Two options come first",
      <p>
        A unique price needs an option shown as Modules, such as walls, and one with a single
        choice, such as a finish. Add them under Options.
      </p>,
    );
    return;
  }
  ask("Add a unique price", {
    initial: { module: "0", column: columns[0]?.[0] ?? "" },
    action: "Add unique price",
    onSubmit({ module, column }) {
      const picked = modules[Number(module)];
      if (!picked) return;
      add(draft, {
        ...common(`${picked.label} price`),
        type: "unique-price",
        uniquePriceModularBlockId: picked.option.id,
        uniquePriceVariantId: picked.value,
        uniquePriceColumnOptionBlockId: column,
        uniquePriceQuantities: ["1", "2"],
        uniquePriceCellPrices: {},
        uniquePriceDefaultCellPrices: {},
        uniquePriceDefaultPerUnit: true,
      });
    },
    children: (bind) => (
      <>
        <SelectField
          label="Module"
          choices={modules.map((it, index) => [String(index), `${it.option.name}: ${it.label}`])}
          {...bind("module")}
        />
        <SelectField label="Its price also depends on" choices={columns} {...bind("column")} />
      </>
    ),
  });
}
