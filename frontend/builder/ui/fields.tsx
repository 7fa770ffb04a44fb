/** Labelled form fields for text, numbers, drop-downs and checkboxes. */
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import type { Decimal } from "../../shared/json";
import { editableNumber, typedNumber } from "../typed-numbers";
import { type Choice, type Choices, listOf } from "./choices";
import type { Binding } from "./Form";

export interface Labelled {
  label: string;
  hint?: string;
  /** Whether only screen readers get the label, where a column or a sentence says what it is. */
  isLabelHidden?: boolean;
}

interface Wiring {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

function Field(props: Labelled & { error?: string; children(wiring: Wiring): ComponentChildren }) {
  const id = useId();
  const note = props.error ?? props.hint;
  return (
    <div class="field">
      <label for={id} class={props.isLabelHidden ? "unseen" : ""}>
        {props.label}
      </label>
      {props.children({ id, "aria-invalid": !!props.error, "aria-describedby": `${id}-note` })}
      <p id={`${id}-note`} class={props.error ? "error" : "hint"} hidden={!note}>
        {note}
      </p>
    </div>
  );
}

interface TextProps extends Labelled, Omit<Binding<string>, "value"> {
  value: string | undefined;
  type?: "email" | "password" | "date";
  autocomplete?: string;
  placeholder?: string;
  required?: boolean;
  lines?: number;
}

export function TextField(props: TextProps) {
  const { value = "", placeholder, required, autocomplete = "off" } = props;
  const onInput = (event: { currentTarget: { value: string } }) =>
    props.onChange(event.currentTarget.value);
  const common = { value, placeholder, required, autocomplete, onInput };
  return (
    <Field {...props}>
      {(wiring) =>
        props.lines ? (
          <textarea {...wiring} {...common} rows={props.lines} />
        ) : (
          <input {...wiring} {...common} type={props.type as "email"} />
        )
      }
    </Field>
  );
}

interface NumberProps extends Labelled, Omit<Binding<Decimal | undefined>, "value"> {
  value: Decimal | null | undefined;
  locale: string;
  unit?: string;
  placeholder?: string;
}

/** The prefix of a value that is not a number. The server refuses it, so it is never saved. */
export const UNREADABLE = "?";

export function NumberField(props: NumberProps) {
  const { locale, unit, placeholder } = props;
  const value = props.value ?? undefined;
  const [typed, setTyped] = useState<{ text: string; value?: Decimal } | null>(null);
  const raw = value?.startsWith(UNREADABLE) ? value.slice(1) : undefined;
  const read = (text: string): { value?: Decimal; problem?: string } => {
    try {
      return { value: text.trim() ? typedNumber(text, locale, unit) : undefined };
    } catch (error) {
      return { value: UNREADABLE + text, problem: (error as Error).message };
    }
  };
  const shown =
    typed && typed.value === value ? typed.text : (raw ?? editableNumber(value ?? "", locale));
  return (
    <Field {...props} error={raw === undefined ? props.error : read(raw).problem}>
      {(wiring) => (
        <span class="with-unit">
          <input
            {...wiring}
            inputMode="decimal"
            autocomplete="off"
            placeholder={placeholder}
            value={shown}
            onBlur={() => setTyped(null)}
            onInput={({ currentTarget: { value: text } }) => {
              const next = read(text).value;
              setTyped({ text, value: next });
              props.onChange(next);
            }}
          />
          {unit && <span>{unit}</span>}
        </span>
      )}
    </Field>
  );
}

export function SelectField<T extends string>(
  props: Labelled & Binding<T> & { choices: Choices<T> },
) {
  const choices = listOf(props.choices);
  const isKnown = choices.some(([value]) => value === props.value);
  return (
    <Field {...props}>
      {(wiring) => (
        <select
          {...wiring}
          value={props.value}
          onChange={(event) => props.onChange(event.currentTarget.value as T)}
        >
          {!isKnown && (
            <option value={props.value} disabled>
              {props.value || "Choose…"}
            </option>
          )}
          {choices.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField(
  props: Labelled & Omit<Binding<boolean>, "value"> & { value?: boolean },
) {
  const id = useId();
  return (
    <div class="check">
      <input
        id={id}
        type="checkbox"
        aria-describedby={props.hint && `${id}-hint`}
        checked={!!props.value}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <label for={id}>{props.label}</label>
      {props.hint && (
        <p id={`${id}-hint`} class="hint">
          {props.hint}
        </p>
      )}
    </div>
  );
}

export function CheckList(props: Labelled & Binding<string[]> & { choices: Choice[] }) {
  const { value: ticked, onChange } = props;
  const note = props.error ?? props.hint;
  return (
    <fieldset class="field">
      <legend class={props.isLabelHidden ? "unseen" : ""}>{props.label}</legend>
      <div class="check-list">
        {props.choices.map(([value, text]) => (
          <CheckField
            key={value}
            label={text}
            value={ticked.includes(value)}
            onChange={(isOn) =>
              onChange(isOn ? [...ticked, value] : ticked.filter((it) => it !== value))
            }
          />
        ))}
      </div>
      {note && <p class={props.error ? "error" : "hint"}>{note}</p>}
    </fieldset>
  );
}
