/** Shows a table as a list: one row a price, and a spare row at the end to type the next into. */
import type { Draft } from "../draft/Draft";
import { choicesOf, isOption, labelIn, subjectOf } from "../draft/queries";
import type { Column, Option, Row, Table, Variable } from "../draft/types";
import { newId } from "../draft/types";
import { listed } from "../text";
import { editableNumber, InputError, typedNumber } from "../typed-numbers";
import { ownPricedPeriods, periodCell, periodHeading, withPeriodText } from "./periods";
import { priceColumn, withPriceText } from "./prices";
import { type Cell, type Edit, inCell, priceCell, type SheetModel } from "./sheet-model";

export const MATCH_WORDS = { "up-to": "up to", from: "from", exact: "exactly" };

interface Shown {
  column: Column;
  subject?: Option | Variable;
}

export function listModel(draft: Draft, table: Table): SheetModel {
  const doc = draft.doc.value;
  const { locale } = doc.settings;
  const shown: Shown[] = table.tableColumns
    .filter((it) => it !== priceColumn(table))
    .map((column) => ({ column, subject: subjectOf(doc, table, column) }));
  const periods = ownPricedPeriods(doc);
  const periodAt = (column: number) => periods[column - shown.length - 1];
  const headings = [...shown.map(headingOf), "Price", ...periods.map(periodHeading)];
  const rows = table.tableRows;

  function keyCell({ column, subject }: Shown, row: Row | undefined): Cell {
    const stored = row?.cells[column.id] ?? "";
    const value = stored === "*" && column.type !== "text" ? "" : stored;
    const isWords = column.type === "option-ref" || column.type === "text";
    return {
      text: isWords
        ? labelIn(isOption(subject) ? subject : undefined, value)
        : editableNumber(value, locale),
      placeholder: row ? (column.type.endsWith("-ref") ? "Any" : "") : "Add…",
      look: isWords ? "key" : "amount",
      rowId: row?.id,
      suggestions: isOption(subject) ? choicesOf(subject).map(([, label]) => label) : undefined,
    };
  }

  function readKey({ column, subject }: Shown, typed: string): string | null {
    const text = typed.trim();
    if (!text || (text === "*" && column.type !== "text")) return null;
    if (column.type === "variable-ref" || column.type === "number") {
      return typedNumber(text, locale, subject?.type === "variable" ? subject.variableUnit : "");
    }
    return isOption(subject) && subject.type !== "text-input" ? variantNamed(subject, text) : text;
  }

  function apply(edits: Edit[]): void {
    const isHeading = ({ column, text }: Edit) =>
      !!text.trim() && !!headings[column]?.toLowerCase().startsWith(text.trim().toLowerCase());
    const top = edits.filter(({ row }) => row === edits[0]?.row);
    const skipped = Number(top.length > 1 && top.every(isHeading)); // pasted with its header
    const next = [...rows];
    for (const { column, text, ...place } of edits.slice(skipped * top.length)) {
      const index = place.row - skipped;
      if (!next[index] && !text.trim()) continue;
      const row = next[index] ?? { id: newId("row"), cells: {}, unavailable: true };
      const key = shown[column];
      next[index] = inCell({ row: index, column }, () => {
        const period = periodAt(column);
        if (period) return withPeriodText(doc, row, period, text);
        if (column > shown.length && text.trim())
          throw new InputError("The table has no such column.");
        if (column > shown.length) return row;
        return key
          ? { ...row, cells: { ...row.cells, [key.column.id]: readKey(key, text) } }
          : withPriceText(doc, table, row, text);
      });
    }
    const isCleared = (row: Row) =>
      shown.length > 0 && row.unavailable && !Object.values(row.cells).some(Boolean);
    const untouched = new Set(rows);
    draft.change(table, { tableRows: next.filter((row) => untouched.has(row) || !isCleared(row)) });
  }

  return {
    rowCount: shown.length ? rows.length + 1 : Math.max(rows.length, 1),
    columnCount: headings.length,
    headings,
    width: 150,
    cell({ row, column }) {
      const period = periodAt(column);
      if (period) return periodCell(doc, rows[row], period);
      return shown[column] ? keyCell(shown[column], rows[row]) : priceCell(doc, table, rows[row]);
    },
    describe: ({ row, column }) => `${headings[column]}, row ${row + 1}`,
    find({ rowId, billingPeriod }) {
      const row = rows.findIndex(({ id }) => id === rowId);
      const column = shown.length + 1 + periods.findIndex(({ key }) => key === billingPeriod);
      return row < 0 ? { row: rows.length, column: 0 } : { row, column };
    },
    apply,
  };
}

function headingOf({ column, subject }: Shown): string {
  const name = subject?.name ?? column.label ?? column.id;
  return column.type === "variable-ref" ? `${name} ${MATCH_WORDS[column.match ?? "up-to"]}` : name;
}

function variantNamed(option: Option, text: string): string {
  const choices = choicesOf(option);
  const fitting = (names: (choice: string[]) => string | undefined) =>
    choices.filter((it) => names(it)?.toLowerCase() === text.toLowerCase());
  const byLabel = fitting(([, label]) => label);
  const [only, ...others] = byLabel.length ? byLabel : fitting(([value]) => value);
  if (only && !others.length) return only[0];
  if (only) throw new InputError(`Several choices of ${option.name} are called “${text}”.`);
  throw new InputError(
    `${option.name} has no choice “${text}”. It has ${listed(choices.map(([, label]) => label))}.`,
  );
}
