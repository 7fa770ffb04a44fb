/** What tests of editing need: a draft with no server behind it, its toasts, and a paste. */
import { signal } from "@preact/signals";
import { produce } from "immer";
import { vi } from "vitest";
import * as toasts from "../builder/ui/toasts";
import { partOf } from "./documents";

/** Takes edits as a `Draft` does, and never saves them. `toasts` holds what the user was told. */
export function draftOf(start) {
  const doc = signal(start);
  const told = [];
  vi.spyOn(toasts, "toast").mockImplementation((text) => told.push(text));
  const edit = (change) => {
    doc.value = produce(doc.value, (it) => void change(it));
  };
  return {
    doc,
    saved: signal(start),
    toasts: told,
    edit,
    set: (fields) => edit((it) => Object.assign(it, fields)),
    change: (part, fields) => edit((it) => Object.assign(partOf(it, part.id), fields)),
    part: (id) => partOf(doc.value, id),
  };
}

/** The edits of a block of cells that is pasted with its first cell at a row and column. */
export function pasted(top, left, ...lines) {
  return lines.flatMap((line, row) =>
    line.map((text, column) => ({ row: top + row, column: left + column, text: String(text) })),
  );
}

/** The text of each of a sheet's cells, row by row. */
export function textsOf(sheet) {
  return Array.from({ length: sheet.rowCount }, (_, row) =>
    Array.from({ length: sheet.columnCount }, (_, column) => sheet.cell({ row, column }).text),
  );
}
