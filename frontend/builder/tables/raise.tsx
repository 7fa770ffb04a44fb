import type { Draft } from "../draft/Draft";
import type { Table } from "../draft/types";
import { counted } from "../text";
import { InputError } from "../typed-numbers";
import { ask } from "../ui/dialogs";
import { NumberField, SelectField, UNREADABLE } from "../ui/fields";
import { toast } from "../ui/toasts";
import { amountOf, raised, withAmount } from "./prices";

export function askToRaise(draft: Draft, table: Table, selectedIds: Set<string | undefined>): void {
  const doc = draft.doc.value;
  ask("Raise or lower prices", {
    initial: { percent: undefined as string | undefined, scope: "all" },
    action: "Change prices",
    onSubmit({ percent, scope }) {
      if (!percent || percent.startsWith(UNREADABLE))
        throw new InputError("Type a percentage, such as 4.");
      const isMeant = (id: string) => scope === "all" || selectedIds.has(id);
      let changed = 0;
      const tableRows = table.tableRows.map((row) => {
        if (row.unavailable || !isMeant(row.id)) return row;
        const own = Object.entries(row.periodPrices ?? {});
        const periodPrices = own.map(([key, price]) => [key, raised(price, percent, doc)]);
        const next = own.length ? { ...row, periodPrices: Object.fromEntries(periodPrices) } : row;
        const amount = amountOf(table, row);
        changed += own.length;
        if (amount === undefined || amount.startsWith(UNREADABLE)) return next;
        changed += 1;
        return withAmount(table, next, raised(amount, percent, doc));
      });
      draft.change(table, { tableRows });
      const formulas = table.tableRows.filter((row) => row.priceFormula && isMeant(row.id)).length;
      toast(
        `Changed ${counted(changed, "price")}.${formulas ? ` Left ${counted(formulas, "formula")} as written.` : ""}`,
      );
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
          choices={[
            ["all", "All prices in this table"],
            ["selected", "Only the selected ones"],
          ]}
          {...bind("scope")}
        />
      </div>
    ),
  });
}
