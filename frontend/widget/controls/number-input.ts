/** Ties a text input to a number, which is read as the shopper's locale writes it. */
import { useState } from "preact/hooks";
import type { Decimal } from "../../shared/json";
import { readNumber, showNumber } from "../../shared/numbers";
import { useLanguage } from "../words";

/** What is sent for text that is no number, so that the server refuses it and gives no price. */
export const UNREADABLE = "";

/**
 * The attributes of an input for a number. It shows the text as it was typed for as long as the
 * number is the one read from it. `digitsOf` gives the part of that text to read.
 */
export function useNumberInput(
  value: Decimal,
  onChange: (value: Decimal) => void,
  digitsOf: (text: string) => string,
) {
  const { locale } = useLanguage();
  const [typed, setTyped] = useState<string>();
  // 1,250 is read only if the browser's language agrees. English says little: it is the default.
  const browserLocale = /^en/.test(navigator.language) ? locale : navigator.language;
  const read = (text: string) => {
    const number = readNumber(digitsOf(text), locale);
    return number && number === readNumber(digitsOf(text), browserLocale) ? number : UNREADABLE;
  };
  return {
    autocomplete: "off",
    value: typed !== undefined && read(typed) === value ? typed : showNumber(value, locale),
    onInput({ currentTarget }: { currentTarget: HTMLInputElement }) {
      setTyped(currentTarget.value);
      onChange(read(currentTarget.value));
    },
  };
}
