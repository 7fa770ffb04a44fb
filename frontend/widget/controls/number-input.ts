/** Ties a text input to a number, which is read as the shopper's locale writes it. */
import { useState } from "preact/hooks";
import type { Decimal } from "../../shared/json";
import { readShoppersNumber, showNumber } from "../../shared/numbers";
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
  const read = (text: string) => readShoppersNumber(digitsOf(text), locale) ?? UNREADABLE;
  return {
    autocomplete: "off",
    value: typed !== undefined && read(typed) === value ? typed : showNumber(value, locale),
    onInput({ currentTarget }: { currentTarget: HTMLInputElement }) {
      setTyped(currentTarget.value);
      onChange(read(currentTarget.value));
    },
  };
}
