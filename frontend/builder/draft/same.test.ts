import { expect, test } from "vitest";
import { same } from "./same";

test.each([
  [{ a: [1, { b: 2 }] }, { a: [1, { b: 2 }] }, true],
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, true],
  [{ a: undefined }, {}, true],
  [{ a: null }, {}, false],
  [{ constructor: "x" }, {}, false],
  [[1, 2], [2, 1], false],
  [[1], [1, 2], false],
  [[], {}, false],
  ["1", "1.0", false],
])("whether %j is the same as %j: %s", (a, b, isSame) => {
  expect([same(a, b), same(b, a)]).toEqual([isSame, isSame]);
});
