/** The interface between a sheet and the data that it edits. */
import type { TableCell } from "../../shared/openapi";
import type { Doc, Row, Table } from "../draft/types";
import { InputError } from "../typed-numbers";
import { priceText } from "./prices";

export interface Place {
  row: number;
  column: number;
}

export interface Edit extends Place {
  text: string;
}

export interface Cell {
  text: string;
  /** Shown, faintly, while it is empty. */
  placeholder?: string;
  look?: "heading" | "key" | "words" | "amount";
  /** The table row that it belongs to. */
  rowId?: string;
  suggestions?: string[];
}

/** What a sheet shows, and what typing in it does. */
export interface SheetModel {
  rowCount: number;
  columnCount: number;
  /** Without these, the first row and column are themselves headings that can be edited. */
  headings?: string[];
  /** Pixels for each column, and for the first where it differs. */
  width: number;
  firstWidth?: number;
  cell(place: Place): Cell;
  describe(place: Place): string;
  /** Where a table's cell is, or where it would be typed. */
  find?(cell: TableCell): Place;
  /** Takes all the edits or, by throwing an InputError, none. */
  apply(edits: Edit[]): void;
}

export function priceCell(doc: Doc, table: Table, row: Row | undefined): Cell {
  if (!row) return { text: "", look: "amount" };
  const look = row.priceLabel || row.priceFormula ? "words" : "amount";
  return { text: priceText(doc, table, row), placeholder: "–", look, rowId: row.id };
}

/** Names the cell in any complaint about it. */
export function inCell<T>({ row, column }: Place, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Row ${row + 1}, column ${column + 1}: ${error.message}`);
  }
}
