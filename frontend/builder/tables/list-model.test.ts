import { expect, test } from "vitest";
import { option, project, rowsOf, table, variable } from "../../testing/documents";
import { draftOf, pasted, textsOf } from "../../testing/editing";
import { listModel } from "./list-model";

const WOOD = option("Wood", [
  { value: "oak", label: "Old oak" },
  "ash",
  { value: "pine1", label: "Pine" },
  { value: "pine2", label: "Pine" },
]);

function open(keys, rows, settings = {}) {
  const parts = [WOOD, variable("Width", { variableUnit: "mm" }), table("List", keys, rows)];
  const draft = draftOf(project(parts, { settings }));
  return { draft, list: listModel(draft, draft.part("list")) };
}

test("a list shows labels, numbers in the locale, and a spare row", () => {
  const rows = [
    ["oak", "1.5", "7.25"],
    ["*", "*", null],
  ];
  const { list } = open(["@wood", "width:from"], rows, { locale: "de_DE" });
  expect(list.headings).toEqual(["Wood", "Width from", "Price"]);
  expect(textsOf(list)).toEqual([
    ["Old oak", "1,5", "7,25"],
    ["", "", ""],
    ["", "", ""],
  ]);
  expect([1, 2].map((row) => list.cell({ row, column: 0 }).placeholder)).toEqual(["Any", "Add…"]);
  expect(list.describe({ row: 1, column: 1 })).toBe("Width from, row 2");
});

test("a table with no keys has one row and no spare one", () => {
  expect(textsOf(open([], [[5]]).list)).toEqual([["5"]]);
  expect(textsOf(open([], []).list)).toEqual([[""]]);
});

test.each([
  ["a price", pasted(0, 2, ["$7.50"]), ["oak 600: 7.50"]],
  ["a label, in any case", pasted(1, 0, ["old OAK", "900 mm", 6]), ["oak 600: 5", "oak 900: 6"]],
  ["a value", pasted(0, 0, ["pine2"]), ["pine2 600: 5"]],
  ["a key alone, which has no price yet", pasted(1, 0, ["ash"]), ["oak 600: 5", "ash *: -"]],
  ["a star or a blank for any", pasted(0, 0, ["*", ""]), ["* *: 5"]],
  [
    "a block with its header",
    pasted(0, 0, ["wood", "Width", "Price"], ["ash", 1, 2]),
    ["ash 1: 2"],
  ],
  ["blanks, which delete a row", pasted(0, 0, ["", "", ""]), []],
  ["blanks beyond the last row and column", pasted(0, 2, [6, ""], ["", ""]), ["oak 600: 6"]],
  ["an empty line between two", pasted(1, 0, ["", ""], ["ash", 1]), ["oak 600: 5", "ash 1: -"]],
])("a list takes %s", (_, edits, rows) => {
  const { draft, list } = open(["@wood", "width"], [["oak", 600, 5]]);
  list.apply(edits);
  expect(rowsOf(draft.part("list"))).toEqual(rows);
});

test.each([
  [
    "Row 2, column 1: Wood has no choice “elm”. It has Old oak, ash, Pine and Pine.",
    pasted(0, 0, ["ash"], ["elm"]),
  ],
  ["Several choices of Wood are called “pine”.", pasted(0, 0, ["pine"])],
  ["Row 1, column 2: “wide” is not a number.", pasted(0, 0, ["ash", "wide"])],
  ["Row 1, column 4: The table has no such column.", pasted(0, 2, [1, 2])],
])("a bad paste changes nothing: %s", (message, edits) => {
  const { draft, list } = open(["@wood", "width"], [["oak", 600, 5]]);
  expect(() => list.apply(edits)).toThrow(message);
  expect(draft.doc.value).toBe(draft.saved.value);
});

test("a billing period has a column, whose price outlives an edit of the row's own", () => {
  const { draft, list } = open(["@wood"], [["oak", 5]], { billingPeriods: [{ key: "yearly" }] });
  expect(list.headings).toEqual(["Wood", "Price", "Price (yearly)"]);
  list.apply([...pasted(0, 2, ["4,5"]), ...pasted(1, 0, [""]), ...pasted(0, 1, [6])]);
  expect(draft.part("list").tableRows).toMatchObject([
    { priceAdjustment: "6", periodPrices: { yearly: "4.5" } },
  ]);
});

test.each([
  [{ rowId: "r1" }, { row: 1, column: 1 }],
  [
    { rowId: "r0", billingPeriod: "yearly" },
    { row: 0, column: 2 },
  ],
  [{ rowId: "gone" }, { row: 2, column: 0 }],
])("the cell %j is found at %j", (cell, place) => {
  const { list } = open(
    ["@wood"],
    [
      ["oak", 5],
      ["ash", 6],
    ],
    { billingPeriods: [{ key: "yearly" }] },
  );
  expect(list.find(cell)).toEqual(place);
});
