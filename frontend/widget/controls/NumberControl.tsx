/** The control of a number variable: a text field, with a slider or a counter. */
import { useRef } from "preact/hooks";
import type { Variable } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import { DECIMAL_OR_THOUSANDS, showMeasure, withoutUnit } from "../../shared/numbers";
import { unitNamed } from "../../shared/units";
import { fill, useLanguage } from "../words";
import { Counter } from "./Counter";
import { type ControlAttributes, Field } from "./Field";
import { useNumberInput } from "./number-input";

interface Props {
  variable: Variable;
  value: Decimal;
  /** Whether what the shopper typed is no number. */
  isUnreadable: boolean;
  problems: string[];
  /** The closest values that would be allowed. */
  nearest: Decimal[];
  onChange(value: Decimal): void;
}

/** A typed fraction, such as 35 1/3. One that is refused has no exact decimal. */
const FRACTION = /^(?:\d+(?:\s+|-))?(\d+)\s*\/\s*(\d+)\s*$|^[\d\s-]*[⅐-⅚]\s*$/;
const MAX_COUNTER_STEPS = 100;

export function NumberControl(props: Props) {
  const { variable, value, isUnreadable, problems, nearest, onChange } = props;
  const { words, locale } = useLanguage();
  const field = useRef<HTMLInputElement>(null);
  const { min, max, step, unit } = variable;
  const show = (number: Decimal) => showMeasure(number, unit, locale);
  // A phone's number pad has no space or slash for 35 1/2.
  const isInches = unitNamed(unit)?.symbol === "in";
  const isWhole = /^\d+$/.test(step ?? "") && /^-?\d+$/.test(min ?? "0");
  const steps = (Number(max ?? Infinity) - Number(min ?? -Infinity)) / Number(step ?? 1);
  const isCounted = isWhole && (steps === Infinity || (!unit && steps <= MAX_COUNTER_STEPS));

  const digitsOf = (text: string) => withoutUnit(text, unit ?? "");
  const typing = useNumberInput(value, onChange, digitsOf);
  const digits = digitsOf(typing.value).trim();
  const [fraction, numerator = 0, denominator = 1] = FRACTION.exec(digits) ?? [];
  let unreadable = `${words.notANumber} ${unit ? fill(words.unitIs, unit) : ""}`;
  if (fraction && Number(numerator) < Number(denominator)) unreadable = words.inexact;
  if (DECIMAL_OR_THOUSANDS.test(digits))
    unreadable = fill(words.either, digits.replace(/[.,]/, ""), `${digits}0`);
  const input = (attributes: ControlAttributes) => (
    <span class="measure">
      <input
        {...attributes}
        ref={field}
        inputMode={isInches || Number(min ?? -1) < 0 ? "text" : "decimal"}
        {...typing}
      />
      {unit && <span class="unit">{unit}</span>}
    </span>
  );
  const takeNearest = (size: Decimal, event: MouseEvent) => {
    // The button is about to go. Only a keyboard needs the focus kept; a phone would open its own.
    if (!event.detail) field.current?.focus();
    onChange(size);
  };
  const fixButtons = nearest.map((size) => (
    <button key={size} type="button" onClick={(event) => takeNearest(size, event)}>
      {fill(words.use, show(size))}
    </button>
  ));

  return (
    <Field
      block={variable}
      problems={isUnreadable && problems.length ? [unreadable] : problems}
      fixButtons={fixButtons}
      class="inline"
    >
      {(attributes) =>
        isCounted ? (
          <Counter
            value={Math.round(Number.parseFloat(value))}
            min={Number(min ?? -Infinity)}
            max={Number(max ?? Infinity)}
            step={Number(step)}
            labelId={`${attributes.id}-label`}
            onChange={(next) => onChange(String(next))}
          >
            {input(attributes)}
          </Counter>
        ) : (
          <>
            {input(attributes)}
            {min !== null && max !== null && (
              <div class="slider">
                <input
                  type="range"
                  aria-labelledby={`${attributes.id}-label`}
                  aria-valuetext={show(value)}
                  min={min}
                  max={max}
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
