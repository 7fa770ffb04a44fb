import { useRef, useState } from "preact/hooks";
import type { Variable } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import { readNumber, showMeasure, showNumber } from "../../shared/numbers";
import { fill, useLanguage } from "../words";
import { Counter } from "./Counter";
import { Field, type Wiring } from "./Field";

interface Props {
  variable: Variable;
  value: Decimal;
  problems: string[];
  /** The closest values that would be allowed. */
  nearest: Decimal[];
  onChange(value: Decimal): void;
}

/** Text that is no number is sent as this, so that the server refuses it and no price is shown. */
const UNREADABLE = "";
/** Such as 35 1/3. If it is unreadable all the same, that is for want of an exact decimal. */
const FRACTION = /^[\d\s-]*(\d\s*\/\s*[1-9]\d*|[⅐-⅚])\s*$/;
const MOST_COUNTED = 100;

/** A typed field, with a slider where there is a range and with buttons where things are counted. */
export function NumberControl({ variable, value, problems, nearest, onChange }: Props) {
  const { words, locale } = useLanguage();
  const [typed, setTyped] = useState<{ text: string; value: Decimal } | null>(null);
  const field = useRef<HTMLInputElement>(null);
  const { min, max, step, unit } = variable;
  const show = (number: Decimal) => showMeasure(number, unit, locale);
  const isUnreadable = typed?.value === UNREADABLE && value === UNREADABLE;
  // A phone's number pad has no space or slash for 35 1/2.
  const isInches = /^(in|inch|inches|"|″)$/i.test(unit ?? "");
  const isWhole = /^\d+$/.test(step ?? "") && /^-?\d+$/.test(min ?? "0");
  const steps = (Number(max ?? Infinity) - Number(min ?? -Infinity)) / Number(step ?? 1);
  const isCounted = isWhole && (steps === Infinity || (!unit && steps <= MOST_COUNTED));

  const withoutUnit = (text: string) =>
    text.replace(isInches ? /(in|inch|inches|["”″])\s*$/i : (unit ?? ""), "");
  const unreadable = FRACTION.test(withoutUnit(typed?.text ?? ""))
    ? words.inexact
    : words.notANumber;
  const input = (wiring: Wiring) => (
    <span class="measure">
      <input
        {...wiring}
        ref={field}
        inputMode={isInches || Number(min ?? -1) < 0 ? "text" : "decimal"}
        autocomplete="off"
        value={typed?.value === value ? typed.text : showNumber(value, locale)}
        onInput={({ currentTarget: { value: text } }) => {
          const read = readNumber(withoutUnit(text), locale) ?? UNREADABLE;
          setTyped({ text, value: read });
          onChange(read);
        }}
      />
      {unit && <span class="unit">{unit}</span>}
    </span>
  );
  const takeNearest = (size: Decimal, event: MouseEvent) => {
    // The button is about to go. Only a keyboard needs the focus kept; a phone would open its own.
    if (!event.detail) field.current?.focus();
    onChange(size);
  };
  const remedies = nearest.map((size) => (
    <button key={size} type="button" onClick={(event) => takeNearest(size, event)}>
      {fill(words.use, show(size))}
    </button>
  ));

  return (
    <Field
      block={variable}
      problems={isUnreadable && problems.length ? [unreadable] : problems}
      remedies={remedies}
      class="inline"
    >
      {(wiring) =>
        isCounted ? (
          <Counter
            value={Math.round(Number.parseFloat(value))}
            min={Number(min ?? -Infinity)}
            max={Number(max ?? Infinity)}
            step={Number(step)}
            subject={`${wiring.id}-label`}
            onChange={(next) => onChange(String(next))}
          >
            {input(wiring)}
          </Counter>
        ) : (
          <>
            {input(wiring)}
            {min !== null && max !== null && (
              <div class="slider">
                <input
                  type="range"
                  aria-labelledby={`${wiring.id}-label`}
                  aria-valuetext={show(value)}
                  {...{ min, max }}
                  step={step ?? (Number(max) - Number(min) >= 50 ? "1" : "0.01")}
                  value={value || min}
                  onInput={(event) => onChange(event.currentTarget.value)}
                />
                <span>{show(min)}</span>
                <span>{show(max)}</span>
              </div>
            )}
          </>
        )
      }
    </Field>
  );
}
