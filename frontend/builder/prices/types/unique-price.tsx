/** The unique price in the builder: a price for each count of one module. */
import { Blocks } from "lucide-preact";
import { own } from "../../../shared/own";
import { useDraft, usePart } from "../../draft/context";
import type { Draft } from "../../draft/Draft";
import type { BlockType, NamedPrice } from "../../draft/kinds";
import { choicesOf, isSingleChoice, labelIn } from "../../draft/queries";
import type { UniquePrice } from "../../draft/types";
import { isEmptyPrice } from "../../tables/prices";
import { Sheet } from "../../tables/Sheet";
import { type Edit, inCell, type SheetModel } from "../../tables/sheet-model";
import { editableNumber, InputError, typedNumber } from "../../typed-numbers";
import { type Choice, namedChoices } from "../../ui/choices";
import { ask, tell } from "../../ui/dialogs";
import { CheckField, SelectField } from "../../ui/fields";
import { add, common } from "../add-block";

export const uniquePrice: BlockType<UniquePrice> = {
  name: "Unique price",
  hint: "A price for each count of one module",
  icon: Blocks,
  hue: "pink",
  isAmount: true,
  Editor,
  askToAdd,
  keys: (block) => [block.uniquePriceModularBlockId, block.uniquePriceColumnOptionBlockId],
  prices(block, doc) {
    const option = doc.optionBlocks.find(({ id }) => id === block.uniquePriceColumnOptionBlockId);
    const defaults = Object.entries(block.uniquePriceDefaultCellPrices).map(
      ([value, text]): NamedPrice => [
        value,
        { name: `Any other count, ${labelIn(option, value)}`, text },
      ],
    );
    const cells = Object.entries(block.uniquePriceCellPrices).map(([key, text]): NamedPrice => {
      const [count, ...value] = key.split("::");
      return [key, { name: `Count ${count}, ${labelIn(option, value.join("::"))}`, text }];
    });
    return [...defaults, ...cells];
  },
  withoutChoice(block, _, { id }, value) {
    if (block.uniquePriceModularBlockId === id && block.uniquePriceVariantId === value) return null;
    if (block.uniquePriceColumnOptionBlockId !== id) return block;
    const others = (prices: Record<string, string>) =>
      Object.fromEntries(
        Object.entries(prices).filter(([key]) => key.replace(/^\d+::/, "") !== value),
      );
    return {
      ...block,
      uniquePriceCellPrices: others(block.uniquePriceCellPrices),
      uniquePriceDefaultCellPrices: others(block.uniquePriceDefaultCellPrices),
    };
  },
};

function Editor({ block }: { block: UniquePrice }) {
  const draft = useDraft();
  const find = (id: string) => draft.doc.value.optionBlocks.find((it) => it.id === id);
  const module = labelIn(find(block.uniquePriceModularBlockId), block.uniquePriceVariantId);
  const columnOption = find(block.uniquePriceColumnOptionBlockId);
  return (
    <>
      <p class="hint">
        The price of all the “{module}” together, by their count and by{" "}
        {columnOption?.name ?? "one other choice"}. An empty cell takes the price in the first row.
      </p>
      <Sheet label={block.name} model={modelOf(draft, block, choicesOf(columnOption))} />
      <CheckField
        label="The first row is the price of each one"
        hint="Otherwise it is the price of all of them, however many."
        {...usePart(block)("uniquePriceDefaultPerUnit")}
      />
    </>
  );
}

/** Row 0 holds the defaults, and each further row one count. */
function modelOf(draft: Draft, block: UniquePrice, choices: Choice[]): SheetModel {
  const { locale, currency } = draft.doc.value.settings;
  const counts = block.uniquePriceQuantities;
  const headings = ["Count", ...choices.map(([, label]) => label)];
  const priceAt = (row: number, value: string) =>
    row
      ? own(block.uniquePriceCellPrices, `${counts[row - 1]}::${value}`)
      : own(block.uniquePriceDefaultCellPrices, value);

  function apply(edits: Edit[]): void {
    const rows = ["", ...counts].map((count, row) => ({
      count,
      prices: new Map(choices.map(([value]) => [value, priceAt(row, value)])),
    }));
    for (const edit of edits) {
      const row = rows[edit.row] ?? { count: "", prices: new Map() };
      rows[edit.row] = row;
      inCell(edit, () => {
        const [value] = choices[edit.column - 1] ?? [];
        const number =
          isEmptyPrice(edit.text) || (!edit.row && !edit.column)
            ? undefined
            : typedNumber(edit.text, locale, currency);
        if (!edit.column && number && !/^[1-9]\d*$/.test(number))
          throw new InputError("A count is a whole number from 1.");
        if (edit.column && number && !value) throw new InputError("There is no such column.");
        if (edit.column && number && edit.row && !row.count)
          throw new InputError("Type this row's count first.");
        if (!edit.column) row.count = number ?? "";
        else if (value) row.prices.set(value, number);
      });
    }
    const counted = rows.slice(1).filter((row) => row.count);
    if (new Set(counted.map((row) => row.count)).size < counted.length)
      throw new InputError("A count is there twice.");
    const entries = (row: (typeof rows)[number] | undefined, prefix: string) =>
      [...(row?.prices ?? [])].flatMap(([value, price]) =>
        price ? [[prefix + value, price]] : [],
      );
    draft.change(block, {
      uniquePriceQuantities: counted.map((row) => row.count).sort((a, b) => Number(a) - Number(b)),
      uniquePriceCellPrices: Object.fromEntries(
        counted.flatMap((row) => entries(row, `${row.count}::`)),
      ),
      uniquePriceDefaultCellPrices: Object.fromEntries(entries(rows[0], "")),
    });
  }

  return {
    rowCount: counts.length + 2,
    columnCount: headings.length,
    headings,
    width: 120,
    cell({ row, column }) {
      const [value] = choices[column - 1] ?? [];
      if (value) return { text: editableNumber(priceAt(row, value) ?? "", locale), look: "amount" };
      return {
        text: counts[row - 1] ?? "",
        placeholder: row ? "Add…" : "Any other",
        look: "heading",
      };
    },
    describe: ({ row, column }) =>
      `${headings[column]}, ${row ? `count ${counts[row - 1] ?? "to add"}` : "any other count"}`,
    apply,
  };
}

function askToAdd(draft: Draft): void {
  const options = draft.doc.value.optionBlocks;
  const modules = options
    .filter((it) => it.type === "modular")
    .flatMap((option) => choicesOf(option).map(([value, label]) => ({ option, value, label })));
  const columns = namedChoices(options.filter(isSingleChoice));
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
