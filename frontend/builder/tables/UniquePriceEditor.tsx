import { own } from "../../shared/own";
import { useDraft, usePart } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { choicesOf, labelIn } from "../draft/queries";
import type { UniquePrice } from "../draft/types";
import { editableNumber, InputError, typedNumber } from "../typed-numbers";
import { CheckField, type Choice } from "../ui/fields";
import { isEmptyPrice } from "./prices";
import { Sheet } from "./Sheet";
import { type Edit, inCell, type SheetModel } from "./sheet-model";

export function UniquePriceEditor({ block }: { block: UniquePrice }) {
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
