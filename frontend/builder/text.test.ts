import { expect, test } from "vitest";
import { counted, listed, showValue, slug } from "./text";

test.each([
  [0, "0 prices"],
  [1, "1 price"],
  [1200, "1,200 prices"],
])("%i is counted as %j", (count, text) => {
  expect(counted(count, "price")).toBe(text);
});

test.each([
  ["", ""],
  ["ab", "a and b"],
  ["abcdef", "a, b, c, d, e and f"],
  ["abcdefg", "a, b, c, d, e and 2 more"],
])("the letters %j are listed as %j", (letters, text) => {
  expect(listed([...letters])).toBe(text);
});

test.each([
  ["1200.00", "en_US", "1,200"],
  ["1200.5", "de_DE", "1.200,50"],
  ["0.33336", "en_US", "0.3334"],
  ["12345678901234567890.25", "en_US", "12,345,678,901,234,567,890.25"],
])("%s is shown in %s as %s", (value, locale, text) => {
  expect(showValue(value, locale)).toBe(text);
});

test.each([
  ["Width (cm)", [], "width_cm"],
  ["Größe", [], "große"],
  ["?!", [], "item"],
  ["Width", ["WIDTH", "width_2"], "width_3"],
])("the key of %j, beside %j, is %s", (name, taken, key) => {
  expect(slug(name, "_", taken)).toBe(key);
});
