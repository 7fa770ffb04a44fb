import Big from "big.js";
import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { decimals, NOT_ONE_NUMBER } from "../testing/numbers";
import { editableNumber, InputError, refuseMixedMarks, typedNumber } from "./typed-numbers";

test.each([
  ["$12.50", "$", "12.50"],
  ["13 $", "$", "13"],
  ["1 1/2", "$", "1.5"],
  ["15,99", "USD", "15.99"],
  ["-$5", "USD", "-5"],
  ["5 USD", "USD", "5"],
  ["1.081,40 €", "EUR", "1081.40"],
  ["￥500", "JPY", "500"],
  ["£20", "", "20"],
  ["600mm", "mm", "600"],
  ["7,475", "USD", "7475"],
])("%j in a field of %j is %s", (typed, unit, number) => {
  expect(typedNumber(typed, "en_US", unit)).toBe(number);
});

test.each(["12$50", "12USD50", "50¢", "5k", "12o", "", ...NOT_ONE_NUMBER])(
  "%j is refused, and quoted in the refusal",
  (typed) => {
    expect(() => typedNumber(typed, "en_US", "$")).toThrow(InputError);
    expect(() => typedNumber(typed, "en_US", "$")).toThrow(`“${typed}”`);
  },
);

test.each([
  ["60 cm", "mm", "“60 cm” is not a number."],
  ["£20", "USD", "“£20” is not in USD, and nothing is converted."],
  ["$5", "mm", "“$5” is not in mm, and nothing is converted."],
  ["131 151 171", "USD", "“131 151 171” looks like several numbers. Give each its own cell."],
])("%j in a field of %s is refused with %j", (typed, unit, message) => {
  expect(() => typedNumber(typed, "en_US", unit)).toThrow(message);
});

test.each([
  ["en_US", "en-GB", "1.250", "1.250"],
  ["de_DE", "de-DE", "1.250", "1250"],
  ["de_DE", "fr-FR", "1,250", "1.250"],
  ["fr_FR", "en-US", "1 250", "1250"],
  ["en_US", "fr-FR", "1 250", "1250"],
])("a project in %s and a browser in %s read %j as %s", (locale, language, typed, number) => {
  vi.stubGlobal("navigator", { language });
  expect(typedNumber(typed, locale)).toBe(number);
});

test.each([
  ["de_DE", "en-US"],
  ["en_US", "de-DE"],
  ["fr_FR", "fr-FR"],
])("a project in %s and a browser in %s ask what 1.250 is", (locale, language) => {
  vi.stubGlobal("navigator", { language });
  expect(() => typedNumber("1.250", locale)).toThrow(
    "“1.250” could be two numbers. Write 1250, or 1.2500 for a decimal.",
  );
});

test.each([
  [
    ["58,25", "7,475"],
    "en_US",
    "Beside “58,25”, “7,475” could be two numbers. Write 7475, or 7,4750",
  ],
  [["€ 7.475", "€ 5.5"], "de_DE", "Beside “5.5”, “7.475” could be two numbers."],
])("%j uses one mark in two ways in %s", (texts, locale, message) => {
  expect(() => refuseMixedMarks(texts, locale)).toThrow(message);
});

test.each([
  [["58.25", "7,475"], "en_US"],
  [["58,25", "7,475"], "de_DE"],
  [["58,25", "0,475"], "en_US"],
])("%j uses each mark in one way in %s", (texts, locale) => {
  expect(() => refuseMixedMarks(texts, locale)).not.toThrow();
});

test.each([
  ["15.99", "de_DE", "15,99"],
  ["1.250", "en_US", "1.250"],
  ["1.250", "de_DE", "1,2500"],
  ["", "de_DE", ""],
])("in an English browser, %j is edited in %s as %j", (number, locale, text) => {
  expect(editableNumber(number, locale)).toBe(text);
});

test("any number reads back from its field, whatever the two locales", async () => {
  const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH");
  await fc.assert(
    fc.property(decimals, locales, locales, (number, locale, language) => {
      vi.stubGlobal("navigator", { language });
      const read = typedNumber(editableNumber(number, locale), locale);
      expect(new Big(read).toFixed()).toBe(new Big(number).toFixed());
    }),
  );
});
