/** A field for a whole number, between a minus and a plus button. */
import type { ComponentChildren } from "preact";
import { useLanguage } from "../words";

interface Props {
  /** The count, or NaN while the field holds no number. */
  value: number;
  min: number;
  max: number;
  step?: number;
  /** The id of the text that says what is counted. */
  labelId: string;
  onChange(value: number): void;
  children: ComponentChildren;
}

export function Counter({ value, min, max, step = 1, labelId, onChange, children }: Props) {
  const { words } = useLanguage();
  const button = (change: number, label: string, sign: string) => {
    const next = Math.min(Math.max(Number.isNaN(value) ? 0 : value + change, min), max);
    return (
      <button
        type="button"
        aria-label={label}
        aria-describedby={labelId}
        aria-disabled={next === value}
        onClick={() => next !== value && onChange(next)}
      >
        {sign}
      </button>
    );
  };
  return (
    <div class="counter">
      {button(-step, words.fewer, "−")}
      {children}
      {button(step, words.more, "+")}
    </div>
  );
}
