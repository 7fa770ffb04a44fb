/** Edits a price table, as a list of rows or as grids of two sizes. */
import { Percent, Trash2 } from "lucide-preact";
import Papa from "papaparse";
import { useEffect, useState } from "preact/hooks";
import type { TableCell } from "../../shared/openapi";
import { useDraft, usePart } from "../draft/context";
import { choicesOf, optionOf } from "../draft/queries";
import type { Column, Table } from "../draft/types";
import { PASTED } from "../importing/FilePicker";
import { askToImport } from "../importing/ImportDialog";
import { FileButtons } from "../importing/TableFiles";
import { insight } from "../preview/insight";
import { counted } from "../text";
import { Button, Tabs } from "../ui/buttons";
import type { Choice } from "../ui/choices";
import { SelectField } from "../ui/fields";
import { AlwaysZero } from "./AlwaysZero";
import { linkedCell } from "./cell-link";
import { type Axes, gridModel, sizeColumns } from "./grid-model";
import { KeyColumns } from "./KeyColumns";
import { listModel } from "./list-model";
import { ownPricedPeriods, periodGrid, periodHeading } from "./periods";
import { askToRaise } from "./raise";
import { Sheet } from "./Sheet";
import { placesIn, type Selection } from "./selection";
import type { SheetModel } from "./sheet-model";

type NoMatch = NonNullable<Table["tableNoMatch"]>;

const NO_MATCH: Record<NoMatch, string> = {
  error: "It cannot be ordered",
  "on-request": "The price is on request",
  zero: "It adds nothing (for surcharges)",
};

export function TableEditor({ table }: { table: Table }) {
  const draft = useDraft();
  const [view, setView] = useState<"grid" | "list">("grid");
  // A grid could show only one of two rows that have the same keys.
  const hasTwins = draft.problems.value.some(
    ({ partId, path }) => partId === table.id && path.endsWith("].cells"),
  );
  const sizes = hasTwins ? null : sizeColumns(table);
  const [start, setStart] = useState(() => linkedCell(table.id));
  useEffect(() => setStart(undefined), []); // other grids and views open as usual
  const isGrid = sizes && view === "grid";
  return (
    <>
      <KeyColumns table={table} />
      <AlwaysZero only={table} />
      <div class="heading-row">
        <p class="hint">
          {isGrid
            ? "Type the sizes along the top and the side, or paste a whole grid at the corner."
            : "Type, or paste from a spreadsheet."}{" "}
          Leave a cell empty if it cannot be made, write POA for a price on request, or start a
          formula with =.
        </p>
        {sizes && (
          <Tabs
            label="View"
            tabs={{ grid: "Grid", list: "List" }}
            current={view}
            onPick={setView}
          />
        )}
      </div>
      {isGrid ? (
        <Grids table={table} columns={sizes} start={start} />
      ) : (
        <TableSheet table={table} model={listModel(draft, table)} start={start} />
      )}
      {ownPricedPeriods(draft.doc.value).length > 0 && (
        <p class="hint">
          A billing period’s own price is for one month too. Where it is empty, the row’s price
          applies.
        </p>
      )}
      <div class="field-row">
        <SelectField<NoMatch>
          label="When no row fits"
          choices={NO_MATCH}
          {...usePart(table)("tableNoMatch")}
          value={table.tableNoMatch ?? "error"}
        />
      </div>
    </>
  );
}

interface Props {
  table: Table;
  start?: TableCell;
}

/** One grid for each choice of the table's options. */
function Grids({ table, columns, start }: Props & { columns: [Column, Column] }) {
  const draft = useDraft();
  const [picked, setPicked] = useState<Record<string, string>>(() =>
    start
      ? Object.fromEntries(table.tableColumns.map(({ id }) => [id, start.keys[id] ?? "*"]))
      : {},
  );
  const [typedAxes, setTypedAxes] = useState<Axes | null>(null);
  const [periodKey, setPeriodKey] = useState(start?.billingPeriod ?? "");
  const periods = ownPricedPeriods(draft.doc.value);
  const period = periods.find(({ key }) => key === periodKey);
  const pickers = table.tableColumns
    .filter((column) => column.type === "option-ref")
    .map((column) => {
      const option = optionOf(draft.doc.value, table, column);
      const used = new Set(table.tableRows.map((row) => row.cells[column.id] || "*"));
      const tabs = new Map([...choicesOf(option), ["*", "Any other"] as Choice]);
      for (const value of used) tabs.set(value, tabs.get(value) ?? value);
      const current = [picked[column.id], ...tabs.keys()].find((it) => it && tabs.has(it)) ?? "*";
      return { id: column.id, name: option?.name ?? column.label ?? "Option", tabs, used, current };
    });
  const choices = Object.fromEntries(pickers.map(({ id, current }) => [id, current]));
  const model = gridModel(draft, table, {
    columns,
    choices,
    emptyAxes: typedAxes,
    onEmptyAxes: setTypedAxes,
    onImport(cells) {
      const titles = pickers.flatMap(({ tabs, current }) =>
        current === "*" ? [] : [[tabs.get(current)]],
      );
      const text = Papa.unparse([...titles, ...cells], { delimiter: "\t" });
      askToImport(draft, table, new File([text], PASTED));
    },
  });
  return (
    <>
      {pickers.map(({ id, name, tabs, used, current }) => (
        <Tabs
          key={id}
          label={name}
          tabs={[...tabs].map(([value, text]) => [
            value,
            used.has(value) || value === "*" ? text : `${text} (empty)`,
          ])}
          current={current}
          onPick={(value) => {
            setPicked({ ...picked, [id]: value });
            setTypedAxes(null);
          }}
        />
      ))}
      {periods.length > 0 && (
        <Tabs
          label="Billing period"
          tabs={[["", "Price"], ...periods.map((it): Choice => [it.key, periodHeading(it)])]}
          current={period?.key ?? ""}
          onPick={setPeriodKey}
        />
      )}
      <TableSheet
        key={JSON.stringify([choices, period?.key])}
        table={table}
        model={period ? periodGrid(draft, table, model, period) : model}
        start={start}
      />
    </>
  );
}

function TableSheet({ table, model, start }: Props & { model: SheetModel }) {
  const draft = useDraft();
  const marks = new Map<string | undefined, string>();
  for (const { blockId, rowId } of insight.value?.matchedRows ?? [])
    if (blockId === table.id) marks.set(rowId, "matched");
  for (const { partId, path } of draft.problems.value) {
    if (partId === table.id)
      marks.set(table.tableRows[Number(/^tableRows\[(\d+)/.exec(path)?.[1])]?.id, "faulty");
  }
  const idsIn = (selection: Selection) =>
    new Set(placesIn(selection).flatMap((row) => row.map((place) => model.cell(place).rowId)));
  const deleteRows = (selection: Selection) => {
    const ids = idsIn(selection);
    draft.change(table, { tableRows: table.tableRows.filter(({ id }) => !ids.has(id)) });
  };
  const tools = (selection: Selection) => (
    <>
      <Button
        look="quiet"
        icon={Percent}
        onClick={() => askToRaise(draft, table, idsIn(selection))}
      >
        Raise or lower
      </Button>
      {model.headings && (
        <Button look="quiet" icon={Trash2} onClick={() => deleteRows(selection)}>
          Delete selected rows
        </Button>
      )}
      <FileButtons table={table} />
      <span class="hint">{counted(table.tableRows.length, "price")}</span>
    </>
  );
  return (
    <Sheet
      label={table.name}
      model={model}
      marks={marks}
      start={start && model.find?.(start)}
      tools={tools}
    />
  );
}
