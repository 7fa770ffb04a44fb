import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { decimals, NOT_ONE_NUMBER } from "../testing/numbers";
import {
  abridged,
  groupsWithSpaces,
  languageTag,
  readNumber,
  readShoppersNumber,
  sameNumber,
  showMeasure,
  showNumber,
  withoutUnit,
} from "./numbers";

const LOCALES = ["en_US", "de_DE", "fr_FR", "de_CH", "en_IN", "ar_AE"];

describe("readNumber", () => {
  test.each([
    ["2.4", "2.4"],
    ["2,4", "2.4"],
    [" 007.50 ", "7.50"],
    [",5", "0.5"],
    ["5.", "5"],
    ["0.250", "0.250"],
    ["1234,567", "1234.567"],
    ["+5", "5"],
    ["-5", "-5"],
    ["−5,5", "-5.5"],
    ["1.250,50", "1250.50"],
    ["1,250.50", "1250.50"],
    ["1,250,000", "1250000"],
    ["1 250", "1250"],
    ["1\u202f250,5", "1250.5"],
    ["1'250.50", "1250.50"],
    ["1,20,300", "120300"],
    ["1/2", "0.5"],
    ["35 1/2", "35.5"],
    ["35-3/16", "35.1875"],
    ["35½", "35.5"],
    ["-1⅛", "-1.125"],
    ["12345678901234567890.123456789", "12345678901234567890.123456789"],
  ])("reads %j as %s in any locale", (typed, number) => {
    for (const locale of LOCALES) expect(readNumber(typed, locale)).toBe(number);
  });

  test.each([
    ...NOT_ONE_NUMBER,
    ...["", " ", ".", "-", "--5", "5-", "1.2.3", "1,25,0", "1,250,5", "0 250", "5²", "0x10"],
    ...["1/3", "⅓", "1/0", "2/2", "Infinity", "NaN", "5\n6"],
  ])("refuses %j in any locale", (typed) => {
    for (const locale of LOCALES) expect(readNumber(typed, locale)).toBeNull();
  });

  test.each([
    ["en_US", "1250", "1.250"],
    ["de_DE", "1.250", "1250"],
    ["fr_FR", "1.250", null],
    ["de_CH", null, "1.250"],
  ])("in %s, 1,250 is %s and 1.250 is %s", (locale, withComma, withPoint) => {
    expect(readNumber("1,250", locale)).toBe(withComma);
    expect(readNumber("1.250", locale)).toBe(withPoint);
  });

  test("reads back any number as it was shown", async () => {
    await fc.assert(
      fc.property(decimals, fc.constantFrom(...LOCALES), (number, locale) => {
        expect(readNumber(showNumber(number, locale), locale)).toBe(number);
      }),
    );
  });

  test("reads any number that Intl groups", async () => {
    const cents = fc.bigInt({ min: 100n, max: 10n ** 15n });
    await fc.assert(
      fc.property(cents, fc.constantFrom(...LOCALES.slice(0, 5)), (amount, locale) => {
        const number = String(amount).replace(/\d\d$/, ".$&");
        const format = new Intl.NumberFormat(languageTag(locale), { minimumFractionDigits: 2 });
        expect(readNumber(format.format(number), locale)).toBe(number);
      }),
    );
  });
});

describe("readShoppersNumber", () => {
  const read = (typed, unit) => readShoppersNumber(withoutUnit(typed, unit), "en_US");

  test.each([
    ["m", "2.4m", "2.4"],
    ["m", "1 1/2 m ", "1.5"],
    ["m", "1 250", "1250"],
    ["m", "1,20,300", "120300"],
    ["m", "0", "0"],
    ["ft", "5 ft", "5"],
    ["in", '6"', "6"],
    ["m2", "5m2", "5"],
    ["100 g", "21", "21"],
    ["$", "$5", "5"],
    ["$", "6 $", "6"],
  ])("in a field of %s, %j is %s", (unit, typed, number) => {
    expect(read(typed, unit)).toBe(number);
  });

  test.each([
    ...["2m40", "1m 5", "m5", "125 cm", "5mm", ...NOT_ONE_NUMBER].map((typed) => ["m", typed]),
    ["ft", "5ft6"],
    ["ft", "5'6\""],
    ["ft", "5 ft 6 in"],
    ["in", "5'6\""],
    ["in", '5"6'],
    ["m2", "1m25"],
    ["100 g", "2100 g"],
    ["$", "12$50"],
  ])("in a field of %s, %j is refused whole", (unit, typed) => {
    expect(read(typed, unit)).toBeNull();
  });

  test.each([
    ["en_US", "en-US", "1250"],
    ["de_DE", "de-AT", "1.250"],
    ["de_DE", "en-US", "1.250"], // an English browser may only be the default
    ["en_US", "de-DE", null],
  ])("a product in %s and a browser in %s read 1,250 as %j", (locale, language, number) => {
    vi.stubGlobal("navigator", { language });
    expect(readShoppersNumber("1,250", locale)).toBe(number);
  });
});

test.each([
  ["2.4m", "m", "2.4"],
  [" 5m2 ", "m2", "5"],
  ["$5", "$", "5"],
  ["5$", "$", "5"],
  ["m5", "m", "m5"],
  ["2m40", "m", "2m40"],
  ["2100 g", "100 g", "2100 g"],
  ["5", "", "5"],
])("%j without the unit %j is %j", (typed, unit, rest) => {
  expect(withoutUnit(typed, unit)).toBe(rest);
});

test.each([
  ["1200.50", "mm", "de_DE", "1200,5 mm"],
  ["1200", null, "en_US", "1200"],
  ["10.0", "m", "en_US", "10 m"],
])("%s %s is shown in %s as %j", (value, unit, locale, shown) => {
  expect(showMeasure(value, unit, locale)).toBe(shown);
});

test.each([
  ["0.3333333333", "0.3333…"],
  ["0.12340000", "0.1234"],
  ["100", "100"],
])("%s is abridged to %s", (number, shown) => {
  expect(abridged(number)).toBe(shown);
});

test.each([
  ["2", "2.00", true],
  ["2.5", "2.50", true],
  ["2", "20", false],
  ["2.05", "2.5", false],
])("whether %s is %s: %s", (a, b, isSame) => {
  expect(sameNumber(a, b)).toBe(isSame);
});

test("a locale that Intl cannot read is taken for English", () => {
  expect(["de_CH", "not a locale", ""].map(languageTag)).toEqual(["de-CH", "en", "en"]);
});

test("French groups thousands with spaces, and German does not", () => {
  expect(["fr_FR", "de_DE"].map(groupsWithSpaces)).toEqual([true, false]);
});
