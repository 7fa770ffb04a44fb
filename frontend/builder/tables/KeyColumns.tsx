/** Edits which options and sizes a price table depends on. */
import { Plus, X } from "lucide-preact";
import { useDraft } from "../draft/context";
import { kindOf } from "../draft/kinds";
import {
  isOption,
  isSingleChoice,
  keyColumns,
  labelIn,
  possibleKeys,
  subjectOf,
} from "../draft/queries";
import type { Column, Option, Row, Table } from "../draft/types";
import { IconButton } from "../ui/buttons";
import type { Choice } from "../ui/choices";
import { ask } from "../ui/dialogs";
import { SelectField } from "../ui/fields";
import { Menu } from "../ui/Menu";
import { toast } from "../ui/toasts";
import { MATCH_WORDS } from "./list-model";
import { columnFor, howItCounts } from "./prices";

/** What a table's price depends on. */
export function KeyColumns({ table }: { table: Table }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const columns = keyColumns(table).map((column) => ({
    column,
    subject: subjectOf(doc, table, column),
  }));
  const others = possibleKeys(doc).filter((key) => columns.every(({ subject }) => subject !== key));
  const remove = (column: Column, rows: Row[]) =>
    draft.change(table, {
      tableColumns: table.tableColumns.filter((it) => it !== column),
      tableRows: rows.map(({ cells: { [column.id]: _removed, ...cells }, ...row }) => ({
        ...row,
        cells,
      })),
    });
  const setMatch = (column: Column, match: Column["match"]) => {
    const tableColumns = table.tableColumns.map((it) => (it === column ? { ...it, match } : it));
    draft.change(table, { tableColumns });
  };
  const askToRemove = (column: Column, name: string, option: Option | undefined) => {
    const keyOf = (row: Row) => row.cells[column.id] || "*";
    const rowsWith = (key: string) => table.tableRows.filter((row) => keyOf(row) === key);
    const [first = "*", ...more] = new Set(table.tableRows.map(keyOf));
    if (!more.length) return remove(column, table.tableRows);
    const choices = [first, ...more].map(
      (it): Choice => [it, it === "*" ? "Any" : labelIn(option, it)],
    );
    ask(`Stop depending on ${name}?`, {
      initial: { kept: first },
      action: "Keep these prices",
      onSubmit: ({ kept }) => remove(column, rowsWith(kept)),
      children: (bind) => (
        <SelectField
          label="Keep the prices for"
          hint="The others are deleted."
          choices={choices}
          {...bind("kept")}
        />
      ),
    });
  };
  const items = others.map((key) => ({
    text: key.name,
    icon: kindOf(key).icon,
    run() {
      const tableColumns = table.tableColumns.toSpliced(columns.length, 0, columnFor(key));
      draft.change(table, { tableColumns });
      if (isOption(key) && !isSingleChoice(key))
        toast(`Prices change. ${howItCounts(key, [table])}`);
    },
  }));
  return (
    <div class="row wrapping key-columns">
      <h3>Depends on</h3>
      {!columns.length && <span class="hint">Nothing: it is one fixed amount.</span>}
      {columns.map(({ column, subject }) => {
        const name = subject?.name ?? column.label ?? column.id;
        return (
          <div
            key={column.id}
            class="row key-column"
            data-look={column.type === "option-ref" ? "violet" : "amber"}
          >
            {name}
            {column.type === "variable-ref" && (
              <SelectField
                label={`How ${name} is matched`}
                isLabelHidden
                choices={MATCH_WORDS}
                value={column.match ?? "up-to"}
                onChange={(match) => setMatch(column, match)}
              />
            )}
            <IconButton
              icon={X}
              label={`Stop depending on ${name}`}
              onClick={() => askToRemove(column, name, isOption(subject) ? subject : undefined)}
            />
          </div>
        );
      })}
      {items.length > 0 && (
        <Menu label="Add a column" items={items}>
          <Plus size={14} /> Add
        </Menu>
      )}
    </div>
  );
}
