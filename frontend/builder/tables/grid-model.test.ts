import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { project, rowsOf, table, variable } from "../../testing/documents";
import { draftOf, pasted, textsOf } from "../../testing/editing";
import { gridModel, sizeColumns } from "./grid-model";

const ROWS = [
  [600, 1000, 10],
  [900, 1000, "20.10"],
  [600, 1500, 30],
  [900, 1500, 40],
];

/** `grid()` is the model of the table as it then is, as on each render. */
function open(rows = ROWS, { keys = [], choices = {}, locale = "en_US" } = {}) {
  const sizes = ["Width", "Drop"].map((name) => variable(name, { variableUnit: "mm" }));
  const start = table("Grid", [...keys, "width", "drop"], rows);
  const draft = draftOf(project([...sizes, start], { settings: { locale } }));
  const options = {
    columns: sizeColumns(start),
    choices,
    emptyAxes: [[], []],
    onEmptyAxes: (emptyAxes) => Object.assign(options, { emptyAxes }),
    onImport: vi.fn(),
  };
  return {
    draft,
    onImport: options.onImport,
    grid: () => gridModel(draft, draft.part("grid"), options),
    rows: () => rowsOf(draft.part("grid")),
  };
}

test.each([
  [["width", "drop"], [600, 1000], true],
  [["@wood", "width", "drop"], ["*", 600, 1000], true],
  [["width", "drop"], [600, "*"], false],
  [["@wood", "width"], ["oak", 600], false],
  [["width", "drop", "depth"], [1, 2, 3], false],
])("whether a table by %j with the row %j is a grid: %s", (keys, cells, isGrid) => {
  expect(sizeColumns(table("T", keys, [[...cells, 1]])) !== null).toBe(isGrid);
});

test("sizes are sorted as numbers, with a spare row and column for the next", () => {
  const { grid } = open(
    [
      [1000, 5, 1],
      ["900.0", 5, "2.5"],
      [900, 20, 3],
    ],
    { locale: "de_DE" },
  );
  expect(textsOf(grid())).toEqual([
    ["", "900", "1000", ""],
    ["5", "2,5", "1", ""],
    ["20", "3", "", ""],
    ["", "", "", ""],
  ]);
});

test("each cell has a name, and can be found by its sizes", () => {
  const grid = open().grid();
  const places = [
    [0, 0],
    [0, 1],
    [3, 0],
    [2, 1],
  ];
  expect(places.map(([row, column]) => grid.describe({ row, column }))).toEqual([
    "Corner, for pasting a whole grid",
    "Width 600",
    "Drop to add",
    "Price for Width 600, Drop 1500",
  ]);
  expect(grid.find({ keys: { c0: "900", c1: "1000" } })).toEqual({ row: 1, column: 2 });
});

describe("an edit", () => {
  test.each([
    [
      "of prices takes amounts, words and blanks",
      pasted(1, 1, ["15,99", "POA"], ["", "$7"]),
      ["600 1000: 15.99", "900 1000: POA", "600 1500: -", "900 1500: 7"],
    ],
    [
      "of a size takes its prices along",
      pasted(0, 1, ["650 mm"]),
      ["650 1000: 10", "900 1000: 20.10", "650 1500: 30", "900 1500: 40"],
    ],
    [
      "that adds a size gives it a row in every cell",
      pasted(3, 0, [2000, 50]),
      [
        "600 1000: 10",
        "900 1000: 20.10",
        "600 1500: 30",
        "900 1500: 40",
        "600 2000: 50",
        "900 2000: -",
      ],
    ],
    [
      "with sizes, at the corner, replaces the grid",
      pasted(0, 0, ["Drop \\ Width", 900, 1200], [1000, 1, 2]),
      ["900 1000: 1", "1200 1000: 2"],
    ],
    [
      "with the sizes the other way round is turned",
      pasted(0, 0, ["Width \\ Drop", 800, 2000], [500, "1.081,40 $", "-"]),
      ["500 800: 1081.40", "500 2000: -"],
    ],
  ])("%s", (_, edits, expected) => {
    const { grid, rows } = open();
    grid().apply(edits);
    expect(rows()).toEqual(expected);
  });

  test("that clears a size removes its prices, and says how many", () => {
    const { draft, grid, rows } = open();
    grid().apply(pasted(0, 2, [""]));
    expect(rows()).toEqual(["600 1000: 10", "600 1500: 30"]);
    expect(draft.toasts).toEqual(["Removed 2 prices whose size is gone. Undo brings them back."]);
  });

  test("fills no gap that it does not touch, and keeps the rows' ids", () => {
    const { draft, grid, rows } = open(ROWS.slice(0, 3));
    grid().apply(pasted(1, 1, [11]));
    expect(rows()).toEqual(["600 1000: 11", "900 1000: 20.10", "600 1500: 30"]);
    expect(draft.part("grid").tableRows.map(({ id }) => id)).toEqual(["r0", "r1", "r2"]);
  });

  test("of one fabric's grid leaves the others, and their order", () => {
    const fabrics = ["plain", "silk", "wool"].map((fabric) => [fabric, 600, 1000, 7]);
    const { grid, rows } = open(fabrics, { keys: ["@fabric"], choices: { c0: "silk" } });
    grid().apply(pasted(0, 0, ["", 700, 800], [1000, 1, 2]));
    expect(rows()).toEqual([
      "plain 600 1000: 7",
      "silk 700 1000: 1",
      "silk 800 1000: 2",
      "wool 600 1000: 7",
    ]);
  });

  test("of an empty grid keeps a width until there is a drop to go with it", () => {
    const { grid, rows } = open([]);
    grid().apply(pasted(0, 1, [600]));
    expect(rows()).toEqual([]);
    grid().apply(pasted(1, 0, [1000]));
    expect(rows()).toEqual(["600 1000: -"]);
  });
});

test.each(["Width \\ Height", "Drop (cm) \\ Width (cm)"])(
  "a grid with %j in its corner is handed to the importer",
  (corner) => {
    const { draft, grid, onImport } = open();
    const lines = [
      [corner, "60", "120"],
      ["100", "60", "150"],
    ];
    grid().apply(pasted(0, 0, ...lines));
    expect(onImport.mock.calls).toEqual([[lines]]);
    expect(draft.doc.value).toBe(draft.saved.value);
  },
);

test.each([
  ["Row 2, column 3: “12o” is not a number", pasted(1, 1, [1, "12o"])],
  ["“#REF!” is an error from a spreadsheet", pasted(1, 1, [1, "#REF!"])],
  ["“1.250” could be two numbers", pasted(1, 1, [1, "1.250"])],
  ["“£20” is not in USD", pasted(1, 1, ["$1", "£20"])],
  ["looks like several numbers", pasted(1, 1, ["131 151 171"])],
  ["paste it at the corner", pasted(1, 1, ["", 600], [1000, 31])],
  ["Row 2, column 4: Fill in this price's Width and Drop first", pasted(1, 1, [1, 2, 3])],
  ["Copy the sizes along with the prices", pasted(0, 0, [1, 2], [3, 4])],
  ["The size 900 is there twice", pasted(0, 1, ["900,0"])],
  ["Row 1, column 2: “60 cm” is not a number", pasted(0, 1, ["60 cm"])],
])("a bad paste changes nothing: %s", (message, edits) => {
  const { draft, grid } = open(ROWS, { locale: "de_DE" });
  expect(() => grid().apply(edits)).toThrow(message);
  expect(draft.doc.value).toBe(draft.saved.value);
});

test("any pasted grid is stored cell for cell, and pasting a copy of it changes nothing", async () => {
  const sizes = fc.uniqueArray(fc.integer({ min: 1, max: 2000 }), { minLength: 1, maxLength: 4 });
  const locales = fc.constantFrom("en_US", "de_DE");
  await fc.assert(
    fc.property(sizes, sizes, locales, (widths, drops, locale) => {
      const { grid, rows } = open(ROWS, { locale });
      const lines = drops.map((drop) => [drop, ...widths.map((width) => `${width}${drop}.5`)]);
      const cells = drops.flatMap((drop) =>
        widths.map((width) => `${width} ${drop}: ${width}${drop}.5`),
      );
      grid().apply(pasted(0, 0, ["", ...widths], ...lines));
      expect(rows()).toEqual(cells);
      grid().apply(pasted(0, 0, ...textsOf(grid())));
      expect(rows().sort()).toEqual(cells.sort());
    }),
  );
});
