import { expect, test } from "vitest";
import { flat, project, tokens } from "../../testing/documents";
import { InputError } from "../typed-numbers";
import { inCell, priceCell } from "./sheet-model";

test.each([
  [5, { text: "5", look: "amount" }],
  [null, { text: "", look: "amount", placeholder: "–" }],
  [{ priceLabel: "POA" }, { text: "POA", look: "words" }],
  [{ priceFormula: tokens("1 + 2") }, { text: "=1 + 2", look: "words" }],
])("the price %j is the cell %j", (price, cell) => {
  const fee = flat("Fee", price);
  expect(priceCell(project(), fee, fee.tableRows[0])).toMatchObject({ ...cell, rowId: "r0" });
});

test("bad input gets its cell's name, and any other error is left as it is", () => {
  const throwing = (error) => () =>
    inCell({ row: 0, column: 2 }, () => {
      throw error;
    });
  expect(throwing(new InputError("No."))).toThrow(new InputError("Row 1, column 3: No."));
  expect(throwing(new TypeError("No."))).toThrow(new TypeError("No."));
});
