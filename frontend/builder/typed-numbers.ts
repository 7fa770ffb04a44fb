/** Reads the numbers that merchants type or paste, and refuses any that are in doubt. */
import type { Decimal } from "../shared/json";
import { groupsWithSpaces, readNumber, showNumber, withoutUnit } from "../shared/numbers";

/** Input that cannot be taken, with a sentence that says why. */
export class InputError extends Error {}

/** A currency sign before or after the digits: not among them, as in 12€50, and not a cent sign. */
const CURRENCY_SIGN = /(?![¢￠])(?:(?<=^[-−+]?)\p{Sc}|\p{Sc}$)/u;

/** Reads a number, or throws. `1.250` is read only if the project's and browser's locales agree. */
export function typedNumber(text: string, locale: string, unit = ""): Decimal {
  const trimmed = text.trim();
  const amount = withoutUnit(trimmed, unit).trim();
  const sign = CURRENCY_SIGN.exec(amount)?.[0];
  if (sign && unit && !signsOf(unit).includes(sign.normalize("NFKC")))
    throw new InputError(`“${trimmed}” is not in ${unit}, and nothing is converted.`);
  const bare = amount.replace(CURRENCY_SIGN, "").trim();
  if (/\d \d+(?![\d/])/.test(bare) && ![locale, navigator.language].some(groupsWithSpaces)) {
    throw new InputError(`“${trimmed}” looks like several numbers. Give each its own cell.`);
  }
  const number = readNumber(bare, locale);
  if (number !== null && number === readNumber(bare, navigator.language)) return number;
  if (!/^-?\d{1,3}[.,]\d{3}$/.test(bare)) throw new InputError(`“${trimmed}” is not a number.`);
  throw twoNumbers(bare);
}

function signsOf(unit: string): string {
  if (!/^[A-Z]{3}$/.test(unit)) return unit.normalize("NFKC");
  const options = { style: "currency", currency: unit, currencyDisplay: "narrowSymbol" } as const;
  return new Intl.NumberFormat("en", options).format(0);
}

/** Throws if one mark is used two ways: beside 58,25 the comma of 7,475 is in doubt. */
export function refuseMixedMarks(texts: string[], locale: string): void {
  const numbers = texts.map((text) => text.replace(/[\p{Sc}\s]/gu, ""));
  for (const mark of ",.") {
    const decimal = numbers.find((it) => new RegExp(`\\d[${mark}]\\d\\d?$`).test(it));
    const doubtful = new RegExp(`^[1-9]\\d{0,2}[${mark}]\\d{3}$`);
    const whole = numbers.find((it) => doubtful.test(it) && !readNumber(it, locale)?.includes("."));
    if (decimal && whole) throw twoNumbers(whole, `Beside “${decimal}”, `);
  }
}

function twoNumbers(text: string, lead = ""): InputError {
  const whole = text.replace(/[.,]/, "");
  return new InputError(
    `${lead}“${text}” could be two numbers. Write ${whole}, or ${text}0 for a decimal.`,
  );
}

/** The text to edit a number by. It always reads back as the same number. */
export function editableNumber(value: Decimal, locale: string): string {
  const text = showNumber(value, locale);
  return readNumber(text, navigator.language) === readNumber(text, locale) ? text : `${text}0`;
}
