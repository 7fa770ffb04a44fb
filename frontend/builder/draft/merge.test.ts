import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rowsOf, table, tokens } from "../../testing/documents";
import { merge } from "./merge";

function merged(base, mine, theirs) {
  const clashes = [];
  return { value: merge(base, mine, theirs, clashes), clashes };
}

describe("fields", () => {
  test.each([
    ["each side changes its own", { a: 2, b: 1 }, { a: 1, b: 3 }, { a: 2, b: 3 }],
    ["both make one change", { a: 2, b: 1 }, { a: 2, b: 3 }, { a: 2, b: 3 }],
    ["one adds and one removes", { a: 1, b: 1, c: 4 }, { b: 1 }, { b: 1, c: 4 }],
    ["both remove one", { b: 2 }, { b: 1 }, { b: 2 }],
    [
      "both add one object",
      { a: 1, b: 1, c: { x: 1 } },
      { a: 1, b: 1, c: { y: 2 } },
      { a: 1, b: 1, c: { x: 1, y: 2 } },
    ],
  ])("%s", (_, mine, theirs, value) => {
    expect(merged({ a: 1, b: 1 }, mine, theirs)).toStrictEqual({ value, clashes: [] });
  });

  test.each([
    ["a value", 1, 2, 3],
    ["a value that I removed", 1, undefined, 3],
    ["an object that they removed", { x: 1 }, { x: 2 }, undefined],
    ["a list without ids", ["a"], ["a", "b"], ["a", "c"]],
  ])("where both changed %s, mine wins and the clash is reported", (_, base, mine, theirs) => {
    expect(merged({ it: base }, { it: mine }, { it: theirs })).toEqual({
      value: { it: mine },
      clashes: [{ base, mine, theirs }],
    });
  });

  test("what they left alone is the very same object, so that it is not drawn again", () => {
    const mine = { a: { x: 2 }, b: 1 };
    expect(merge({ a: { x: 1 }, b: 1 }, mine, { a: { x: 1 }, b: 2 }).a).toBe(mine.a);
  });

  test('"__proto__" and "constructor" are keys like any other', () => {
    const [mine, theirs] = ['{"__proto__":1}', '{"constructor":2}'].map((it) => JSON.parse(it));
    expect(JSON.stringify(merge({}, mine, theirs))).toBe('{"__proto__":1,"constructor":2}');
  });
});

describe("lists", () => {
  const items = (ids) => [...ids].map((id) => ({ id }));

  test.each([
    ["abc", "abcx", "abcy", "abcxy"],
    ["abc", "xabc", "aybc", "xaybc"],
    ["abc", "ab", "bc", "b"],
    ["abc", "axbc", "cba", "cbax"],
    ["abc", "cba", "abcy", "cbay"],
    ["abc", "cba", "ac", "ca"],
    ["abc", "abxc", "ac", "axc"],
  ])("from %s, my %s and their %s give %s", (base, mine, theirs, ids) => {
    expect(merged(items(base), items(mine), items(theirs))).toEqual({
      value: items(ids),
      clashes: [],
    });
  });

  test("an option's choices are matched by their values", () => {
    const base = { variants: [{ value: "oak" }] };
    const mine = { variants: [{ value: "oak", label: "Oak" }] };
    const theirs = { variants: [{ value: "ash" }, { value: "oak", color: "tan" }] };
    expect(merge(base, mine, theirs).variants).toEqual([
      { value: "ash" },
      { value: "oak", label: "Oak", color: "tan" },
    ]);
  });
});

describe("formulas", () => {
  const formulas = (...texts) => texts.map((text) => ({ formulaTokens: tokens(text) }));

  test.each([
    ["@base + @a", "@base + @b", "@base + @a + @b"],
    ["@base + @a", "@base + @a + @b", "@base + @a + @b"],
    ["@base * 2", "@base + @b", "@base * 2 + @b"],
    ["@base + @a", "@base > 1 ? 2 : 3", "(@base > 1 ? 2 : 3) + @a"],
  ])("from @base, my %s and their %s give %s", (mine, theirs, formula) => {
    expect(merged(...formulas("@base", mine, theirs))).toEqual({
      value: { formulaTokens: tokens(formula) },
      clashes: [],
    });
  });

  test.each([
    ["@base * 2", "@base * 3"],
    ["@base + 2 * @a", "@base + @a"],
    ["", "@base + @a"],
  ])("from @base, my %j and their %j clash", (mine, theirs) => {
    const { value, clashes } = merged(...formulas("@base", mine, theirs));
    expect([value.formulaTokens, clashes.length]).toEqual([tokens(mine), 1]);
  });
});

describe("tables", () => {
  const grid = (rows, fields) => table("Grid", ["width", "drop"], rows, fields);
  const [a, b] = [
    [600, 1000, 10],
    [600, 1500, 30],
  ];

  test.each([
    [
      "each side changes its own price",
      { a: [600, 1000, 11], b },
      { a, b: [600, 1500, 33] },
      ["600 1000: 11", "600 1500: 33"],
    ],
    ["one deletes a row", { a: [600, 1000, 11], b }, { a }, ["600 1000: 11"]],
    [
      "both add one size, and each prices a cell of it",
      { a, b, m1: [900, 1000, null], m2: [900, 1500, 44] },
      { a, b, t1: [900, 1000, 22], t2: [900, 1500, null] },
      ["600 1000: 10", "600 1500: 30", "900 1000: 22", "900 1500: 44"],
    ],
    [
      "one changes a size, while the other adds and changes its prices",
      { a: [600, 1000, 11], b, m: [600, 2000, 50] },
      { a: [650, 1000, 10], b: [650, 1500, 30] },
      ["650 1000: 11", "650 1500: 30", "650 2000: 50"],
    ],
    [
      "one imports the table anew, with other ids",
      { a: [600, 1000, 11], b },
      { t1: a, t2: [600, 1500, 33] },
      ["600 1000: 11", "600 1500: 33"],
    ],
  ])("%s", (_, one, other, rows) => {
    for (const [mine, theirs] of [
      [one, other],
      [other, one],
    ]) {
      const { value, clashes } = merged(grid({ a, b }), grid(mine), grid(theirs));
      expect([rowsOf(value).sort(), clashes]).toEqual([rows, []]);
    }
  });

  test("whichever widths one side changes and drops the other, each price keeps its cell", async () => {
    const sizes = fc.shuffledSubarray([600, 900, 1200], { minLength: 2, maxLength: 2 });
    const prices = fc.array(fc.nat(2), { minLength: 4, maxLength: 4 });
    const sized = ([w0, w1], [d0, d1], [p0, p1, p2, p3]) =>
      grid([
        [w0, d0, p0],
        [w1, d0, p1],
        [w0, d1, p2],
        [w1, d1, p3],
      ]);
    const [usual, free] = [
      [600, 900],
      [0, 0, 0, 0],
    ];
    await fc.assert(
      fc.property(sizes, sizes, prices, (widths, drops, typed) => {
        const [one, other] = [sized(widths, usual, free), sized(usual, drops, typed)];
        const expected = { value: sized(widths, drops, typed), clashes: [] };
        expect(merged(sized(usual, usual, free), one, other)).toEqual(expected);
        expect(merged(sized(usual, usual, free), other, one)).toEqual(expected);
      }),
    );
  });

  test("two prices for one new cell clash, and make one row", () => {
    const [mine, theirs] = [grid({ a, m: [900, 1000, 23] }), grid({ a, t: [900, 1000, 22] })];
    const { value, clashes } = merged(grid({ a }), mine, theirs);
    expect(rowsOf(value)).toEqual(["600 1000: 10", "900 1000: 23"]);
    expect(clashes).toMatchObject([
      { mine: { priceAdjustment: "23" }, theirs: { priceAdjustment: "22" } },
    ]);
  });

  test("a row is never half mine and half theirs", () => {
    const mine = grid({ a: [600, 1000, 11] });
    const theirs = grid({ a: [600, 1000, { priceAdjustment: "10", periodPrices: { year: "9" } }] });
    const { value, clashes } = merged(grid({ a }), mine, theirs);
    expect([value, clashes.length]).toEqual([mine, 1]);
  });

  test("a table's own fields merge beside its rows", () => {
    const theirs = grid({ a }, { name: "Sizes" });
    expect(merge(grid({ a }), grid({ a, b }), theirs)).toEqual(grid({ a, b }, { name: "Sizes" }));
  });

  test("a table that both made becomes one, with the rows of both", () => {
    const [mine, theirs] = [grid({ a }), grid({ b })];
    const { value, clashes } = merged([], [mine], [theirs]);
    expect([value.map(rowsOf), clashes]).toEqual([[["600 1000: 10", "600 1500: 30"]], []]);
  });
});

describe("for any three versions", () => {
  const IDS = [..."abcdef"];
  const prices = fc.dictionary(fc.constantFrom(...IDS), fc.constantFrom("1", "2", "3"));
  const entries = (version) => Object.entries(version);
  const shapes = {
    object: [(version) => ({ ...version }), (object) => object],
    list: [
      (version) => entries(version).map(([id, price]) => ({ id, price })),
      (list) => Object.fromEntries(list.map(({ id, price }) => [id, price])),
    ],
    table: [
      (version) =>
        table("T", ["@wood"], Object.fromEntries(entries(version).map((it) => [it[0], it]))),
      (it) => Object.fromEntries(it.tableRows.map((row) => [row.cells.c0, row.priceAdjustment])),
    ],
  };

  test.each(Object.keys(shapes))("no change to a %s is lost without a clash", async (shape) => {
    const [write, read] = shapes[shape];
    await fc.assert(
      fc.property(prices, prices, prices, (base, mine, theirs) => {
        const { value, clashes } = merged(write(base), write(mine), write(theirs));
        const winners = IDS.map((id) => [id, mine[id] === base[id] ? theirs[id] : mine[id]]);
        const contested = IDS.filter((id) => new Set([base[id], mine[id], theirs[id]]).size === 3);
        expect(read(value)).toEqual(Object.fromEntries(winners));
        expect(clashes).toHaveLength(contested.length);
      }),
    );
  });

  test.each(Object.keys(shapes))(
    "a %s that one side left alone is the other's, in order",
    async (shape) => {
      const versions = prices.map(shapes[shape][0]);
      await fc.assert(
        fc.property(versions, versions, (base, edited) => {
          expect(merged(base, edited, base)).toEqual({ value: edited, clashes: [] });
          expect(merged(base, base, edited)).toEqual({ value: edited, clashes: [] });
        }),
      );
    },
  );
});
