/** Reads and shows decimal numbers in a locale's notation, without using floats. */
import type { Decimal } from "./json";
import { unitNamed } from "./units";

export function languageTag(locale: string): string {
  const tag = locale.replaceAll("_", "-");
  try {
    return Intl.getCanonicalLocales(tag)[0] ?? "en";
  } catch {
    return "en";
  }
}

/** Matches a number such as 1,250, whose mark is for decimals or thousands by the locale. */
export const DECIMAL_OR_THOUSANDS = /^([1-9]\d{0,2})([.,])(\d{3})$/;

const knownMarks = new Map<string, { decimal: string; group: string }>();

function marksOf(locale: string) {
  let marks = knownMarks.get(locale);
  if (!marks) {
    const format = new Intl.NumberFormat(languageTag(locale), { numberingSystem: "latn" });
    const parts = format.formatToParts(1234567.5);
    const mark = (type: string) => parts.find((part) => part.type === type)?.value ?? "";
    marks = { decimal: mark("decimal"), group: mark("group") };
    knownMarks.set(locale, marks);
  }
  return marks;
}

export function groupsWithSpaces(locale: string): boolean {
  return /\s/.test(marksOf(locale).group);
}

/** A number for a field to edit: with the locale's decimal mark, and no thousands marks. */
export function showNumber(value: Decimal, locale: string): string {
  return value.replace(".", marksOf(locale).decimal);
}

export function showMeasure(
  value: Decimal,
  unit: string | null | undefined,
  locale: string,
): string {
  return `${showNumber(trimmed(value), locale)} ${unit ?? ""}`.trim();
}

/** Takes off a field's own unit, however it is spelt, or its currency sign. Other text stays. */
export function withoutUnit(typed: string, unit: string): string {
  const text = typed.trim();
  if (/^\p{Sc}$/u.test(unit) && text.startsWith(unit)) return text.slice(unit.length);
  const [ending = ""] = /[^\p{N}\s.,/⁄+−-].*$/u.exec(text) ?? [];
  const typedUnit = unitNamed(ending);
  if (typedUnit && typedUnit === unitNamed(unit)) return text.slice(0, -ending.length);
  // A unit such as "100 g" would take the last digits of the number with it.
  return /^[^\d.,]/.test(unit) && text.endsWith(unit) ? text.slice(0, -unit.length) : text;
}

/**
 * Reads a number as people type it: 2.4, 2,4, 1.250,50, 1 250, 35 1/2 or 35½.
 * Gives null for anything else, and for 1.250 where the locale does not say which it is.
 */
export function readNumber(typed: string, locale: string): Decimal | null {
  const spelt = typed
    .replace(/[¼-¾⅐-⅞]/, (fraction) => ` ${fraction.normalize("NFKD")} `)
    .replace("⁄", "/");
  const [, minus, text = ""] = /^([-−])?\+?\s*(.*)$/s.exec(spelt.normalize("NFC").trim()) ?? [];
  const digits = text.includes("/") ? readFraction(text) : readDigits(text, locale);
  return digits && (minus ? `-${digits}` : digits);
}

/** Like `readNumber`, but reads 1,250 only if the browser's language agrees with the locale. */
export function readShoppersNumber(typed: string, locale: string): Decimal | null {
  // English says little about the shopper, as it is a browser's default.
  const browserLocale = /^en/.test(navigator.language) ? locale : navigator.language;
  const number = readNumber(typed, locale);
  return number === readNumber(typed, browserLocale) ? number : null;
}

function readDigits(text: string, locale: string): Decimal | null {
  const unsure = DECIMAL_OR_THOUSANDS.exec(text);
  if (unsure) {
    const [, before, mark, after] = unsure;
    const { decimal, group } = marksOf(locale);
    if (mark === decimal) return `${before}.${after}`;
    return mark === group ? `${before}${after}` : null;
  }
  const plain = /^(\d*)(?:[.,](\d*))?$/.exec(text);
  if (plain) return /\d/.test(text) ? join(plain[1], plain[2]) : null;
  // Thousands come in threes, but for the commas of India's 1,20,000.
  const grouped =
    /^([1-9]\d{0,2}(?:,\d\d(?=,))*([.,'’\s])(?:\d{3}\2)*\d{3})(?:(?!\2)[.,](\d*))?$/.exec(text);
  return grouped && join(grouped[1]?.replace(/\D/g, ""), grouped[3]);
}

function readFraction(text: string): Decimal | null {
  const [, whole = "0", top, bottom] =
    /^(?:(\d+)(?:\s+|-\s?))?(\d+)\s*\/\s*(\d+)$/.exec(text) ?? [];
  // 351/2 has lost its space, and 120/80 is two sizes.
  if (!top || !bottom || BigInt(top) >= BigInt(bottom)) return null;
  const places = 12;
  const scaled = (BigInt(whole) * BigInt(bottom) + BigInt(top)) * 10n ** BigInt(places);
  if (scaled % BigInt(bottom)) return null; // a third has no exact decimal
  const digits = String(scaled / BigInt(bottom)).padStart(places + 1, "0");
  return join(digits.slice(0, -places), digits.slice(-places).replace(/0+$/, ""));
}

function join(whole = "", fraction = ""): Decimal {
  return (whole.replace(/^0+/, "") || "0") + (fraction && `.${fraction}`);
}

function trimmed(number: Decimal): Decimal {
  return number.includes(".") ? number.replace(/\.?0*$/, "") : number;
}

/** A number cut off after four decimals, as a computed one may have 28 digits. */
export function abridged(number: Decimal): string {
  return trimmed(number).replace(/(\.\d{4})\d+$/, "$1…");
}

/** Whether two numbers are the same, however many zeros trail them. */
export function sameNumber(a: Decimal, b: Decimal): boolean {
  return trimmed(a) === trimmed(b);
}
