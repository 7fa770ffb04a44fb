import { expect, test } from "vitest";
import { tokens } from "../../testing/documents";
import { factorsAt } from "./factors";

function factorsOfFee(text) {
  const formula = tokens(text);
  const index = formula.findIndex(({ blockId }) => blockId === "fee");
  return factorsAt(formula, index);
}

test.each([
  ["@fee", []],
  ["@base * area + @fee - @rebate", []],
  ["@fee * 2", []],
  ["@base + @fee * area", ["area"]],
  ["count * @fee / area", ["count", "area"]],
  ["(@base + @fee) * count + @post", ["count"]],
  ["MAX(area * (@base + @fee), @least) * count", ["area", "count"]],
  ["ROUND(@fee, 2)", []],
  ["IF(width > 9, @fee, @base)", []],
  ["width > 9 ? @base : @fee * count", ["count"]],
])("%s adds the fee, times %j", (formula, factors) => {
  expect(factorsOfFee(formula)).toEqual(factors);
});

test.each([
  "100 - @fee",
  "100 - 2 * @fee",
  "100 - (@base + @fee)",
  "100 / @fee",
  "@fee ^ 2",
  "100 % @fee",
  "@fee > 9",
  "@fee ? 1 : 2",
  "IF(@fee, 1, 2)",
  "IF(width > 9, @fee > 1, 2)",
  "ROUND(@base, @fee)",
  "SQRT(@fee)",
])("%s does not add the fee as an amount", (formula) => {
  expect(factorsOfFee(formula)).toBeNull();
});
