import { produce } from "immer";
import { expect, test } from "vitest";
import { partOf, project, table, variable } from "../../testing/documents";
import { restored, toWritten } from "./Backups";
import { join } from "./joining";

const SIZES = Array.from({ length: 3000 }, (_, n) => [n + 1, 10]);
const base = project([
  variable("Width"),
  table("Long", ["width"], SIZES),
  table("Other", ["width"], SIZES),
]);

const withRows = (doc, change) =>
  produce(doc, (it) => {
    change(partOf(it, "long").tableRows);
  });
const withPrice = (doc, at, priceAdjustment) =>
  withRows(doc, (rows) => Object.assign(rows[at], { priceAdjustment }));
const written = (mine) => JSON.stringify(toWritten({ base, mine, sent: [], together: [] }));
const reopened = (mine, stored) => join(restored(JSON.parse(written(mine)), stored), stored);

test("one price in a large project takes little room, and joins what others have done since", () => {
  const mine = withPrice(base, 7, "11");
  const stored = withRows(withPrice(base, 9, "12"), (rows) => rows.pop());
  expect(written(mine).length).toBeLessThan(2000);
  const joined = reopened(mine, stored);
  expect([joined.hasClashes, joined.mine]).toEqual([false, withPrice(stored, 7, "11")]);
});

test.each([
  ["changed", withPrice(base, 7, "12")],
  ["removed", withRows(base, (rows) => rows.splice(7, 1))],
])("a price that someone else has %s is a clash, and either side keeps every row", (_, stored) => {
  const { hasClashes, mine, theirs } = reopened(withPrice(base, 7, "11"), stored);
  expect(hasClashes).toBe(true);
  expect(theirs).toEqual(stored);
  const prices = partOf(mine, "long").tableRows.map((row) => row.priceAdjustment);
  expect(prices.toSorted()).toEqual([...Array(2999).fill("10"), "11"]);
});

test("a table with a row removed is kept whole", () => {
  const mine = withRows(base, (rows) => rows.splice(7, 1));
  expect(reopened(mine, base).mine).toEqual(mine);
});

test("a deleted table does not come back with only some of its rows", () => {
  const stored = { ...base, pricingBlocks: base.pricingBlocks.filter(({ id }) => id !== "long") };
  expect(reopened(withPrice(base, 7, "11"), stored).mine).toEqual(stored);
});

test("a deleted table is named as lost only if it had been edited", () => {
  const stored = { ...base, pricingBlocks: base.pricingBlocks.slice(0, 1) };
  expect(restored(JSON.parse(written(withPrice(base, 7, "11"))), stored).lost).toEqual(["Long"]);
});

test("a price finds its cell in a table whose rows have other ids since", () => {
  const stored = withRows(base, (rows) => {
    for (const row of rows) row.id = `new_${row.id}`;
  });
  const joined = reopened(withPrice(base, 7, "11"), stored);
  expect([joined.hasClashes, joined.mine]).toEqual([false, withPrice(stored, 7, "11")]);
});
