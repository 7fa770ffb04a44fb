/** Picks the widget's language for a locale, and fetches its translation. */
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { own } from "../../shared/own";
import { fetchTranslation } from "../source";
import type de from "./de.json";
import { en, type Words } from "./en";
import type es from "./es.json";
import type fr from "./fr.json";

/** The widget's words, and those that the server sends in English: refusals and lines' names. */
type Translation = typeof de | typeof es | typeof fr;

export interface Language {
  /** The locale as it was given, for reading and writing numbers. */
  locale: string;
  /** The language of `words`, which is English where the locale's own is not among them. */
  code: string;
  words: Words;
  /** The whole translation, which English lacks. */
  translated?: Translation;
  /** Translates the few words of a pricing page that come from the server, and keeps any other. */
  translate(text: string): string;
}

// English alone is in the script, so that no shopper downloads languages that they do not read.
const translations: Record<string, Translation> = {};
const requests: Record<string, Promise<unknown>> = {};

function codeOf(locale: string): string {
  return /^(de|es|fr)(?![a-z])/.exec(locale.toLowerCase())?.[0] ?? "en";
}

/** Fetches a translation for all the widgets on a page. They use English until a call succeeds. */
export function loadLanguage(locale: string): Promise<unknown> | undefined {
  const code = codeOf(locale);
  if (code === "en") return;
  requests[code] ??= fetchTranslation<Translation>(code).then(
    (translation) => {
      // A server of another release may lack some of this script's words.
      translations[code] = { ...en, ...translation };
    },
    () => delete requests[code],
  );
  return requests[code];
}

export function languageOf(locale: string): Language {
  const code = codeOf(locale);
  const translated = translations[code];
  const translate = (text: string) => own<string>(translated?.page, text) ?? text;
  return { locale, code: translated ? code : "en", words: translated ?? en, translated, translate };
}

export const LanguageContext = createContext(languageOf("en"));

export function useLanguage(): Language {
  return useContext(LanguageContext);
}

/** Puts the values in the place of each {} in a phrase. */
export function fill(phrase: string, ...values: (string | null | undefined)[]): string {
  return phrase.replace(/{}/g, () => values.shift() ?? "");
}

/** A formatted price, with "Price on request" translated. A merchant's own label is kept. */
export function shownPrice(formatted: string, words: Words): string {
  return formatted === en.onRequest ? words.onRequest : formatted;
}
