/** The price table in the builder. Its grid and list editors are in `tables/`. */
import { Table2 } from "lucide-preact";
import type { Draft } from "../../draft/Draft";
import type { BlockType, NamedPrice } from "../../draft/kinds";
import { keyColumns, labelIn, optionOf, possibleKeys, subjectOf } from "../../draft/queries";
import type { Doc, Table } from "../../draft/types";
import { newTable, priceText } from "../../tables/prices";
import { TableEditor } from "../../tables/TableEditor";
import { namedChoices } from "../../ui/choices";
import { ask } from "../../ui/dialogs";
import { CheckList, TextField } from "../../ui/fields";
import { add } from "../add-block";

export const priceTable: BlockType<Table> = {
  name: "Price table",
  hint: "Prices by choice or size, as a list or a grid",
  icon: Table2,
  hue: "blue",
  isAmount: true,
  Editor: ({ block }) => <TableEditor table={block} />,
  askToAdd,
  keys: (table, doc) => keyColumns(table).map((column) => subjectOf(doc, table, column)?.id),
  mapFormulas(table, change) {
    if (!table.tableRows.some((row) => row.priceFormula)) return table;
    return { ...table, tableRows: table.tableRows.map((row) => change(row, "priceFormula")) };
  },
  prices,
  withoutChoice(table, doc, option, value) {
    const column = table.tableColumns.find(
      (it) => it.type === "option-ref" && optionOf(doc, table, it) === option,
    );
    if (!column) return table;
    return { ...table, tableRows: table.tableRows.filter((row) => row.cells[column.id] !== value) };
  },
};

/** By their keys, since a pasted grid has new ids for the same cells. */
function prices(table: Table, doc: Doc): NamedPrice[] {
  const columns = keyColumns(table).map((it) => ({
    id: it.id,
    subject: subjectOf(doc, table, it),
  }));
  const found: NamedPrice[] = [];
  for (const row of table.tableRows) {
    const cells = columns.map(({ id }) => row.cells[id] || "*");
    const names = columns.map(({ subject }, index) => {
      const cell = cells[index] ?? "*";
      if (cell === "*") return `any ${subject?.name ?? "other"}`;
      return subject?.type === "variable" ? `${subject.name} ${cell}` : labelIn(subject, cell);
    });
    const [key, name] = [JSON.stringify(cells), names.join(", ") || "Price"];
    found.push([key, { name, text: priceText(doc, table, row) || "cannot be made" }]);
    for (const [period, text] of Object.entries(row.periodPrices ?? {}))
      found.push([key + period, { name: `${name} (${period})`, text }]);
  }
  return found;
}

function askToAdd(draft: Draft): void {
  const keys = possibleKeys(draft.doc.value);
  const hint = keys.length
    ? "Tick two sizes for a grid. Tick nothing for one fixed amount, such as a fee."
    : "Add options or sizes first. Without any, it holds one fixed amount.";
  ask("Add a price table", {
    initial: { name: "", ids: [] as string[] },
    action: "Add table",
    onSubmit({ name, ids }) {
      const ticked = keys.filter(({ id }) => ids.includes(id));
      add(draft, newTable(name.trim(), ticked));
    },
    children: (bind) => (
      <>
        <TextField label="Name" required {...bind("name")} />
        <CheckList
          label="The price depends on"
          hint={hint}
          choices={namedChoices(keys)}
          {...bind("ids")}
        />
      </>
    ),
  });
}
