/** The dialog that raises or lowers a table's prices by a percentage. */
import Big from "big.js";
import type { Decimal } from "../../shared/json";
import type { Draft } from "../draft/Draft";
import { blocksOf } from "../draft/queries";
import type { Row, Table } from "../draft/types";
import { counted } from "../text";
import { InputError } from "../typed-numbers";
import { ask } from "../ui/dialogs";
import { NumberField, SelectField, UNREADABLE } from "../ui/fields";
import { toast } from "../ui/toasts";
import { amountOf, raised, withAmount } from "./prices";

export function askToRaise(draft: Draft, shown: Table, selectedIds: Set<string | undefined>): void {
  const doc = draft.doc.value;
  ask("Raise or lower prices", {
    initial: { percent: undefined as string | undefined, scope: "all" },
    action: "Change prices",
    onSubmit({ percent, scope }) {
      if (!percent || percent.startsWith(UNREADABLE))
        throw new InputError("Type a percentage, such as 4.");
      if (new Big(percent).lte(-100))
        throw new InputError(
          "That would leave nothing of the prices. Lower them by less than 100%.",
        );
      // Others may have changed it while the dialog was open.
      const table =
        blocksOf(draft.doc.value, "price-table").find(({ id }) => id === shown.id) ?? shown;
      const isMeant = (row: Row) =>
        !row.unavailable && (scope === "all" || selectedIds.has(row.id));
      const counts = { changed: 0, unmoved: 0 };
      const raise = (amount: Decimal) => {
        if (amount.startsWith(UNREADABLE) || new Big(amount).eq(0)) return amount;
        const next = raised(amount, percent, doc);
        if (new Big(next).eq(0))
          throw new InputError(`The price ${amount} would be rounded to 0. Nothing was changed.`);
        const isSame = new Big(next).eq(amount);
        counts[isSame ? "unmoved" : "changed"] += 1;
        return isSame ? amount : next;
      };
      const tableRows = table.tableRows.map((row) => {
        if (!isMeant(row)) return row;
        const own = Object.entries(row.periodPrices ?? {}).map(([key, it]) => [key, raise(it)]);
        const next = own.length ? { ...row, periodPrices: Object.fromEntries(own) } : row;
        const amount = amountOf(table, row);
        return amount === undefined ? next : withAmount(table, next, raise(amount));
      });
      if (counts.changed) draft.change(table, { tableRows });
      const formulas = table.tableRows.filter((row) => row.priceFormula && isMeant(row)).length;
      const sentences = [
        `Changed ${counted(counts.changed, "price")}.`,
        counts.unmoved && `Left ${counted(counts.unmoved, "price")} that rounding kept the same.`,
        formulas && `Left ${counted(formulas, "formula")} as written.`,
      ];
      toast(sentences.filter(Boolean).join(" "));
    },
    children: (bind) => (
      <div class="field-row">
        <NumberField
          label="By"
          unit="%"
          hint="Such as 4, or -10 to lower them."
          locale={doc.settings.locale}
          {...bind("percent")}
        />
        <SelectField
          label="Which"
          choices={{ all: "All prices in this table", selected: "Only the selected ones" }}
          {...bind("scope")}
        />
      </div>
    ),
  });
}
