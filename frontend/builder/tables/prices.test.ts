import { expect, test } from "vitest";
import { flat, option, project, rowsOf, table, variable } from "../../testing/documents";
import { amountOf, howItCounts, newTable, raised, withAmount, withPriceText } from "./prices";

test.each([
  ["12,50", { priceAdjustment: "12.50" }],
  ["0", { priceAdjustment: "0" }],
  ["-5", { priceAdjustment: "-5" }],
  ["5 USD", { priceAdjustment: "5" }],
  ["=width / 10", { priceFormula: "width / 10" }],
  ["'=width", { priceFormula: "width" }],
  [" On request ", { priceLabel: "On request" }],
  ...["", " ", "-", "–", "X", "n/a", "NA"].map((text) => [text, { unavailable: true }]),
])("typing %j leaves a row with only %j", (typed, price) => {
  const fee = flat("Fee", { priceAdjustment: "1", priceLabel: "POA", unavailable: true });
  const row = withPriceText(project(), fee, fee.tableRows[0], typed);
  expect(row).toEqual({ id: "r0", cells: {}, ...price });
});

test.each(["#N/A", "from 20", "o", "£20"])("%j is no price", (typed) => {
  const fee = flat("Fee", 1);
  expect(() => withPriceText(project(), fee, fee.tableRows[0], typed)).toThrow(`“${typed}”`);
});

test("the last number column holds the price too, and is kept in step", () => {
  const tableColumns = ["weight", "price"].map((id) => ({ id, type: "number" }));
  const fee = flat("Fee", 0, { tableColumns });
  const row = { id: "r", cells: { weight: "2", price: "5" } };
  expect(amountOf(fee, row)).toBe("5");
  expect(amountOf(fee, { ...row, priceAdjustment: "6" })).toBe("6");
  expect(amountOf(fee, { ...row, unavailable: true })).toBeUndefined();
  expect(withAmount(fee, row, "7").cells).toEqual({ weight: "2", price: "7" });
  expect(withPriceText(project(), fee, row, "").cells).toEqual({ weight: "2" });
});

test.each([
  ["10", "5", {}, "10.50"],
  ["20.10", "5", {}, "21.11"], // 21.105 is a tie
  ["-20.10", "5", {}, "-21.11"],
  ["1.15", "-10", {}, "1.04"], // 1.035, which a float has just below the tie
  ["0.12", "4", {}, "0.12"],
  ["0.0125", "4", {}, "0.0130"],
  ["10.0000", "0.04", {}, "10.00"],
  ["105", "10", { currency: "JPY" }, "116"],
  ["1", "0.15", { currency: "KWD" }, "1.002"],
  ["105", "10", { decimalPlaces: "0" }, "116"],
  ["12345678901234567890", "10", {}, "13580246791358024679.00"],
])("%s raised by %s percent, with %j, is %s", (amount, percent, settings, expected) => {
  expect(raised(amount, percent, project([], { settings }))).toBe(expected);
});

const numbered = (name, count) =>
  option(
    name,
    Array.from({ length: count }, (_, at) => `${at}`),
  );

test.each([
  [[], [": -"]],
  [
    [option("A", ["a", "b"]), option("B", ["x", "y"])],
    ["a x: -", "a y: -", "b x: -", "b y: -"],
  ],
  [[option("A", ["a"]), variable("Width")], []],
  [[numbered("A", 3), numbered("B", 67)], []],
])("a new table has an unpriced row for each combination of up to 200 (%#)", (keys, rows) => {
  expect(rowsOf(newTable("New", keys))).toEqual(rows);
});

test.each([
  ["dropdown", "“Top” is charged once, for the one Wood chosen."],
  ["checkbox", "“Top” is charged for each choice in Wood, and worth 0 with none."],
  ["text-input", "“Top” is worth 0 while Wood is empty."],
])("by a %s: %s", (type, sentence) => {
  expect(howItCounts(option("Wood", [], { type }), [table("Top", [], [])])).toBe(sentence);
});
