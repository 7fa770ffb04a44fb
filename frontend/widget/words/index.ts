import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { own } from "../../shared/own";
import { translationFor } from "../source";
import type de from "./de.json";
import { en, type Words } from "./en";
import type es from "./es.json";
import type fr from "./fr.json";

/** It also words what the server says in English: refusals, and the lines that no block names. */
type Translation = typeof de | typeof es | typeof fr;

export interface Language {
  /** As given, for numbers. */
  locale: string;
  /** The language of `words`, which is English where the locale's own is not among them. */
  code: string;
  words: Words;
  /** None in English. */
  translated?: Translation;
  /** Translates the few words of a pricing page that come from the server, and keeps any other. */
  say(text: string): string;
}

// English alone is in the script, so that no shopper downloads languages that they do not read.
const translations: Record<string, Translation> = {};
const requests: Record<string, Promise<unknown>> = {};

function codeOf(locale: string): string {
  return /^(de|es|fr)(?![a-z])/.exec(locale.toLowerCase())?.[0] ?? "en";
}

/** Once for all the widgets on a page. If it fails they speak English, until the next call. */
export function loadLanguage(locale: string): Promise<unknown> | undefined {
  const code = codeOf(locale);
  if (code === "en") return;
  requests[code] ??= translationFor<Translation>(code).then(
    (translation) => Object.assign(translations, { [code]: translation }),
    () => delete requests[code],
  );
  return requests[code];
}

export function languageOf(locale: string): Language {
  const code = codeOf(locale);
  const translated = translations[code];
  const say = (text: string) => own<string>(translated?.page, text) ?? text;
  return { locale, code: translated ? code : "en", words: translated ?? en, translated, say };
}

export const LanguageContext = createContext(languageOf("en"));

export function useLanguage(): Language {
  return useContext(LanguageContext);
}

export function fill(phrase: string, ...parts: (string | null | undefined)[]): string {
  return phrase.replace(/{}/g, () => parts.shift() ?? "");
}

/** The server's label for a price on request is the merchant's own, or else English. */
export function shownPrice(formatted: string, words: Words): string {
  return formatted === en.onRequest ? words.onRequest : formatted;
}
