import { expect, test } from "vitest";
import { numberList, partOf, project, rule, table, tokens } from "../../testing/documents";
import { print } from "../formula/print";
import { calculationsWith, usersOfNumber, withList, withNumber } from "./listed-numbers";

const sides = numberList("Sides", [1, 2], { variableDefaultValue: "2.0" });

function renumbered(doc, id, index, value) {
  const list = partOf(doc, id);
  return withList(doc, list, withNumber(list.variableOptions, index, value));
}

test.each([
  ["IF(sides == 2, 15, 0)", "IF(sides == 1.8, 15, 0)"],
  ["(2.00 = sides) * 2", "(1.8 = sides) * 2"],
  ["sides != 2 && sides <> 2 ? 2 : 3", "sides != 1.8 && sides <> 1.8 ? 2 : 3"],
  ["sides == 1", "sides == 1"],
  ["sides == -2", "sides == -2"],
  ["sides >= 2", "sides >= 2"],
  ["1 + sides == 2", "1 + sides == 2"],
  ["sides == 2 * 3", "sides == 2 * 3"],
])("when 2 becomes 1.8, %s becomes %s", (formula, expected) => {
  const doc = renumbered(project([sides], { formula }), "sides", 1, "1.8");
  expect(print(doc, doc.formulaTokens)).toBe(expected);
});

test("the default, the rules and the saved checks follow a number too", () => {
  const savedChecks = [{ configuration: { variables: { sides: "2", width: "2" } } }];
  const before = project([sides, rule("sides == 2", "hide", "sides", ["1", "2"])], { savedChecks });
  const doc = renumbered(before, "sides", 1, "3");
  expect(partOf(doc, "sides").variableDefaultValue).toBe("3");
  expect(doc.rules).toEqual([rule("sides == 3", "hide", "sides", ["1", "3"])]);
  expect(doc.savedChecks[0].configuration.variables).toEqual({ sides: "3", width: "2" });
});

test("two numbers are swapped by way of a list that has one of them twice", () => {
  const formula = "(sides == 1) + 5 * (sides == 2)";
  const halfway = renumbered(project([sides], { formula }), "sides", 0, "2");
  expect(halfway.formulaTokens).toEqual(tokens(formula));
  expect(renumbered(halfway, "sides", 1, "1").formulaTokens).toEqual(
    tokens("(sides == 2) + 5 * (sides == 1)"),
  );
});

test.each([
  ["from", [100, 250], "has a row for each number", ["100", "5000"]],
  ["exact", [250], "has a row for just that number", ["5000"]],
  ["from", [1, 100, 250, 500], "has breaks of its own", ["1", "100", "250", "500"]],
  ["up-to", [250], "has one row for both numbers", ["250"]],
])("when 250 becomes 5000, a table by %s %j, which %s, has %j", (match, breaks, _, expected) => {
  const tiers = table(
    "Tiers",
    [`run:${match}`],
    breaks.map((size) => [size, 1]),
  );
  const doc = renumbered(project([numberList("Run", [100, 250]), tiers]), "run", 1, "5000");
  expect(partOf(doc, "tiers").tableRows.map(({ cells }) => cells.c0)).toEqual(expected);
});

test.each([
  [[1, 100, 250, 500], "150"],
  [[100, 250], "2500"],
])("a new number takes none of the breaks %j along as %s is typed", (breaks, typed) => {
  const run = numberList("Run", [100, 250]);
  const tiers = table(
    "Tiers",
    ["run:from"],
    breaks.map((size) => [size, 1]),
  );
  const start = withList(project([run, tiers]), run, [...run.variableOptions, {}]);
  for (let length = 1; length <= typed.length; length += 1)
    expect(partOf(renumbered(start, "run", 2, typed.slice(0, length)), "tiers")).toEqual(tiers);
});

test.each([
  ["sides == 2", ["the formula"], []],
  ["sides == 1", [], []],
  ["(sides == 2) * sides", ["the formula"], ["the formula"]],
])("%s tests for 2 in %j, and calculates with it in %j", (formula, testing, calculating) => {
  const doc = project([sides], { formula });
  expect(usersOfNumber(doc, sides, (number) => number === "2")).toEqual(testing);
  expect(calculationsWith(doc, sides)).toEqual(calculating);
});
