import { expect, test } from "vitest";
import { table } from "../../testing/documents";
import { alignedRows } from "./aligned-rows";

/** Aligns tables keyed by fabric, width and drop, and gives each one's keys by row id. */
function aligned(...versions) {
  const tables = versions.map((rows) => {
    const priced = Object.entries(rows).map(([id, keys]) => [id, [...keys.split(" "), 1]]);
    return table("Grid", ["@fabric", "width", "drop"], Object.fromEntries(priced));
  });
  return alignedRows(...tables).map((rows) =>
    Object.fromEntries([...rows].map(([id, { cells }]) => [id, Object.values(cells).join(" ")])),
  );
}

const BASE = { a: "silk 600 10", b: "silk 600 20", c: "wool 600 10" };

test("a width that one side changed is changed in all, but only in its own fabric's grid", () => {
  const moved = { ...BASE, a: "silk 650 10", b: "silk 650 20" };
  expect(aligned(BASE, { ...BASE, m: "silk 600 30", n: "wool 600 30" }, moved)).toEqual([
    moved,
    { ...moved, m: "silk 650 30", n: "wool 600 30" },
    moved,
  ]);
});

test.each([
  [
    "a width that changed in only some of its rows",
    { ...BASE, a: "silk 650 15" },
    { ...BASE, m: "silk 600 30" },
  ],
  ["a width that both changed", { ...BASE, c: "wool 650 10" }, { ...BASE, c: "wool 700 10" }],
])("%s is left as each side has it", (_, mine, theirs) => {
  const widths = (rows) => Object.values(rows).map((keys) => keys.split(" ")[1]);
  expect(aligned(BASE, mine, theirs).map(widths)).toEqual([BASE, mine, theirs].map(widths));
});

test("a cell that both added takes their id, and a second row of mine for it keeps its own", () => {
  const [, mine] = aligned({}, { m: "silk 1 1", n: "silk 1 1", o: "wool 1 1" }, { t: "silk 1 1" });
  expect(mine).toEqual({ t: "silk 1 1", n: "silk 1 1", o: "wool 1 1" });
});
