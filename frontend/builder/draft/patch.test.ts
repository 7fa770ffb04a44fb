import * as fc from "fast-check";
import { expect, test } from "vitest";
import { diff, patched } from "./patch";

const row = (id, price = "1") => ({ id, cells: { c0: id }, priceAdjustment: price });
const rows = (count) => Array.from({ length: count }, (_, n) => row(`r${n}`));

/** RFC 6902, for the operations that `diff` gives. */
function applied(value, operations) {
  const result = structuredClone(value);
  for (const { op, path, from, value: given } of operations) {
    const steps = path.split("/").map((it) => it.replaceAll("~1", "/").replaceAll("~0", "~"));
    const [key, owner] = [steps.pop(), steps.slice(1).reduce((it, step) => it[step], result)];
    if (op === "move") owner.splice(key, 0, ...owner.splice(from.split("/").pop(), 1));
    else if (Array.isArray(owner))
      owner.splice(key, Number(op !== "add"), ...(op === "remove" ? [] : [given]));
    else if (op === "remove") delete owner[key];
    else owner[key] = given;
  }
  return result;
}

test("one price of many is one operation", () => {
  const before = { list: rows(1000) };
  expect(diff(before, { list: before.list.with(700, row("r700", "2")) })).toEqual([
    { op: "replace", path: "/list/700/priceAdjustment", value: "2" },
  ]);
});

test("items are followed by their ids when they are added, removed and moved", () => {
  const [a, b, c, d] = rows(4);
  expect(diff({ list: [a, b, c] }, { list: [c, d, a] })).toEqual([
    { op: "remove", path: "/list/1" },
    { op: "move", from: "/list/1", path: "/list/0" },
    { op: "add", path: "/list/1", value: d },
  ]);
});

test("a row whose fields change is sent whole, in their order", () => {
  const blank = { id: "r0", unavailable: true, cells: { c0: "r0" } };
  expect(diff({ list: rows(1) }, { list: [blank] })).toEqual([
    { op: "replace", path: "/list/0", value: blank },
  ]);
});

test("a table that gains a field is sent without its rows", () => {
  const table = { id: "t", type: "price-table", tableRows: rows(3) };
  expect(diff({ table }, { table: { ...table, groupId: "g" } })).toEqual([
    { op: "add", path: "/table/groupId", value: "g" },
  ]);
});

test("a list is sent whole where that is shorter", () => {
  const raised = rows(500).map(({ id }) => row(id, "2"));
  expect(diff({ list: rows(500) }, { list: raised })).toEqual([
    { op: "replace", path: "/list", value: raised },
  ]);
});

test("the operations lead from any document to any other", async () => {
  const key = fc.constantFrom("a", "b", "c/d", "~1", "");
  const item = fc.record({ id: key, price: key, tokens: fc.array(key) }, { requiredKeys: ["id"] });
  const list = fc.oneof(fc.array(item), fc.uniqueArray(item, { selector: ({ id }) => id }));
  const doc = fc.dictionary(key, fc.oneof(key, list, list, list, fc.dictionary(key, key)));
  await fc.assert(
    fc.property(doc, doc, (before, after) => {
      expect(applied(before, diff(before, after))).toEqual(after);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("the server's patch changes a copy, which shares the rest", () => {
  const before = { list: rows(2), "a/b": "1" };
  const after = patched(before, [
    { op: "replace", path: "/list/1/priceAdjustment", value: "2" },
    { op: "remove", path: "/a~1b" },
  ]);
  expect(after).toEqual({ list: [row("r0"), row("r1", "2")] });
  expect(after.list[0]).toBe(before.list[0]);
  expect(before).toEqual({ list: rows(2), "a/b": "1" });
});

test.each(["constructor", "__proto__"])("the server's patch keeps a plan named %s", (name) => {
  const plans = (listing) => JSON.parse(`{"plans":{"${name}":${listing}}}`);
  const cases = [
    [plans('{"unit":" a"}'), { op: "replace", path: `/plans/${name}/unit`, value: "a" }],
    [{ plans: {} }, { op: "add", path: `/plans/${name}`, value: { unit: "a" } }],
    [{}, { op: "add", path: "/plans", value: plans('{"unit":"a"}').plans }],
  ];
  for (const [before, operation] of cases)
    expect(JSON.stringify(patched(before, [operation]))).toBe(`{"plans":{"${name}":{"unit":"a"}}}`);
});
