/** Numbers as merchants type and paste them. */
import type { Decimal } from "../shared/json";
import { groupsWithSpaces, readNumber, showNumber } from "../shared/numbers";

/** Input that cannot be taken, with a sentence that says why. */
export class InputError extends Error {}

/** `1.250` is read only where the project's locale and the browser's agree on what it means. */
export function typedNumber(text: string, locale: string, unit = ""): Decimal {
  const trimmed = text.trim();
  const withoutUnit = unit && trimmed.endsWith(unit) ? trimmed.slice(0, -unit.length) : trimmed;
  const bare = withoutUnit.replace(/\p{Sc}/gu, "").trim();
  if (/\d \d+(?![\d/])/.test(bare) && ![locale, navigator.language].some(groupsWithSpaces)) {
    throw new InputError(`“${trimmed}” looks like several numbers. Give each its own cell.`);
  }
  const number = readNumber(bare, locale);
  if (number !== null && number === readNumber(bare, navigator.language)) return number;
  if (!/^-?\d{1,3}[.,]\d{3}$/.test(bare)) throw new InputError(`“${trimmed}” is not a number.`);
  const whole = bare.replace(/[.,]/, "");
  throw new InputError(
    `“${bare}” could be two numbers. Write ${whole}, or ${bare}0 for a decimal.`,
  );
}

/** The text to edit a number by. It always reads back as the same number. */
export function editableNumber(value: Decimal, locale: string): string {
  const text = showNumber(value, locale);
  return readNumber(text, navigator.language) === readNumber(text, locale) ? text : `${text}0`;
}
