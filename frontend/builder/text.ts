/** Formats counts, lists, dates and numbers for reading, and makes ids from names. */
import type { Decimal } from "../shared/json";
import { languageTag } from "../shared/numbers";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A count can be too large for a float: twenty options of ten variants make 1e20. */
export function showCount(count: Decimal): string {
  return BigInt(count).toLocaleString("en");
}

export function listed(items: string[]): string {
  const shown = items.length > 6 ? [...items.slice(0, 5), `${items.length - 5} more`] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}

export function showTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** Formats a date or a timestamp. A date without a time is the same day in every time zone. */
export function showDay(iso: string): string {
  if (iso.includes(":")) return showTime(iso);
  return new Date(iso).toLocaleDateString(undefined, { dateStyle: "medium", timeZone: "UTC" });
}

/** Formats a number for reading, to four decimals. Intl takes the digits as text, not a float. */
export function showValue(value: Decimal, locale: string): string {
  const minimumFractionDigits = /\.\d*[1-9]/.test(value) ? 2 : 0;
  const digits = { minimumFractionDigits, maximumFractionDigits: 4 };
  return new Intl.NumberFormat(languageTag(locale), digits).format(value as `${number}`);
}

/** "Width (cm)" -> "width_cm" or "width-cm", with a number added if that is taken. */
export function slug(name: string, joiner: "_" | "-", taken: string[] = []): string {
  const words = name
    .toLowerCase()
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .match(/[\p{L}\p{N}]+/gu);
  const stem = (words ?? ["item"]).join(joiner).slice(0, 60);
  return unused(stem, joiner, taken);
}

export function unused(stem: string, joiner: string, taken: string[]): string {
  const used = new Set(taken.map((it) => it.toLowerCase()));
  let free = stem;
  for (let number = 2; used.has(free.toLowerCase()); number += 1) free = stem + joiner + number;
  return free;
}
