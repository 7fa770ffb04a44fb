import { expect, test } from "vitest";
import { project, table, variable } from "../../testing/documents";
import { draftOf, pasted, textsOf } from "../../testing/editing";
import { gridModel, sizeColumns } from "./grid-model";
import { ownPricedPeriods, periodCell, periodGrid, withPeriodText } from "./periods";

const YEARLY = { key: "yearly", label: "Yearly" };

test("only a period without a discount can have prices of its own", () => {
  const billingPeriods = [undefined, "1", "1.00", "0.9", "10", "1.01"].map((factor) => ({
    factor,
  }));
  expect(ownPricedPeriods(project([], { settings: { billingPeriods } }))).toEqual(
    billingPeriods.slice(0, 3),
  );
});

test.each([
  [undefined, "8", { yearly: "8" }],
  [{ yearly: "8", monthly: "9" }, "0", { yearly: "0", monthly: "9" }],
  [{ yearly: "8", monthly: "9" }, " ", { monthly: "9" }],
  [{ yearly: "8" }, "", undefined],
])("over %j, typing %j for a year gives %j", (periodPrices, typed, expected) => {
  const row = { id: "r", cells: {}, priceAdjustment: "10", periodPrices };
  expect(withPeriodText(project(), row, YEARLY, typed)).toEqual({ ...row, periodPrices: expected });
});

test('a period called "constructor" has no price until it is given one', () => {
  const cell = periodCell(project(), { id: "r", periodPrices: {} }, { key: "constructor" });
  expect(cell).toMatchObject({ text: "", placeholder: "Same" });
});

function open() {
  const rows = [
    [600, 1000, { priceAdjustment: "10", periodPrices: { yearly: "8" } }],
    [900, 1000, 20],
  ];
  const prices = table("Grid", ["width", "drop"], rows);
  const draft = draftOf(project([variable("Width"), variable("Drop"), prices]));
  const grid = gridModel(draft, prices, { columns: sizeColumns(prices), choices: {} });
  return { draft, yearly: periodGrid(draft, prices, grid, YEARLY) };
}

test("a period's grid has the same sizes, its own prices, and no spare cells", () => {
  const { yearly } = open();
  expect(textsOf(yearly)).toEqual([
    ["", "600", "900"],
    ["1000", "8", ""],
  ]);
  expect(yearly.describe({ row: 1, column: 2 })).toBe("Price (Yearly) for Width 900, Drop 1000");
});

test("a period's grid takes a paste with the same sizes, and leaves the rows' own prices", () => {
  const { draft, yearly } = open();
  yearly.apply(pasted(0, 0, ["Drop \\ Width", "600.0", 900], [1000, "", "18,5"]));
  expect(draft.part("grid").tableRows.map((it) => [it.priceAdjustment, it.periodPrices])).toEqual([
    ["10", undefined],
    ["20", { yearly: "18.5" }],
  ]);
});

test.each([
  ["Row 1, column 3: Add and change sizes under Price", pasted(0, 1, [600, 950], [1, 2])],
  ["Row 2, column 4: Add and change sizes under Price", pasted(1, 1, [1, 2, 3])],
  ["A period’s price is an amount", pasted(1, 1, [1, "-"])],
  ["“POA” is not a number", pasted(1, 1, [1, "POA"])],
])("a bad paste changes nothing: %s", (message, edits) => {
  const { draft, yearly } = open();
  expect(() => yearly.apply(edits)).toThrow(message);
  expect(draft.doc.value).toBe(draft.saved.value);
});
