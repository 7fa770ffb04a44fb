import * as fc from "fast-check";
import { expect, test } from "vitest";
import { clamped, destination, includes, placesIn } from "./selection";

test.each([
  [{ key: "ArrowUp" }, 14, 2],
  [{ key: "ArrowDown" }, 16, 2],
  [{ key: "ArrowLeft" }, 15, 1],
  [{ key: "ArrowRight" }, 15, 3],
  [{ key: "ArrowUp", ctrlKey: true }, 0, 2],
  [{ key: "ArrowRight", metaKey: true }, 15, 4],
  [{ key: "PageUp" }, 3, 2],
  [{ key: "PageDown" }, 19, 2],
  [{ key: "Home" }, 15, 0],
  [{ key: "End" }, 15, 4],
  [{ key: "Home", ctrlKey: true }, 0, 0],
  [{ key: "End", ctrlKey: true }, 19, 4],
  [{ key: "Enter" }, 16, 2],
  [{ key: "Enter", shiftKey: true }, 14, 2],
  [{ key: "Tab" }, 15, 3],
  [{ key: "Tab", shiftKey: true }, 15, 1],
])("from 15, 2 in a sheet of 20 by 5, %j leads to %i, %i", (event, row, column) => {
  const to = destination(event, { row: 15, column: 2 });
  expect(clamped(to, { rowCount: 20, columnCount: 5 })).toEqual({ row, column });
});

test("a character leads nowhere", () => {
  expect(destination({ key: "7" }, { row: 0, column: 0 })).toBeUndefined();
});

test("a selection is listed row by row, from whichever corner it was made", () => {
  expect(placesIn({ active: { row: 2, column: 0 }, end: { row: 1, column: 1 } })).toEqual([
    [
      { row: 1, column: 0 },
      { row: 1, column: 1 },
    ],
    [
      { row: 2, column: 0 },
      { row: 2, column: 1 },
    ],
  ]);
});

test("the cells that look selected are the cells that are copied or cleared", async () => {
  const place = fc.record({ row: fc.nat(3), column: fc.nat(3) });
  await fc.assert(
    fc.property(fc.record({ active: place, end: place }), place, (selection, { row, column }) => {
      const isListed = placesIn(selection)
        .flat()
        .some((it) => it.row === row && it.column === column);
      expect(includes(selection, { row, column })).toBe(isListed);
    }),
  );
});
