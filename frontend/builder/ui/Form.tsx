/** A form that keeps its values, submits them, and shows the server's errors. */
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError, messageOf, withoutPath } from "../api";
import { merge } from "../draft/merge";
import { Button } from "./buttons";
import { Alert } from "./layout";

/** What a field needs in order to show and change one value. */
export interface Binding<T> {
  value: T;
  error?: string;
  onChange(value: T): void;
}

export interface FormProps<T> {
  /** The starting values. When they change, the fields that have not been edited follow. */
  initial: T;
  action: string;
  isDangerous?: boolean;
  /** `stored` is what the values would be with no edit since the last save. */
  onSubmit(values: T, stored: T): unknown;
  /** A second button, such as Cancel. */
  other?: ComponentChildren;
  children?(bind: <K extends keyof T>(name: K) => Binding<T[K]>, values: T): ComponentChildren;
}

/** Holds its values until it is submitted, and shows a refusal beside the field that it names. */
export function Form<T extends object>(props: FormProps<T>) {
  const [values, setValues] = useState(props.initial);
  const stored = useRef(props.initial);
  useLayoutEffect(() => {
    const before = stored.current;
    stored.current = props.initial;
    setValues((edited) => merge(before, edited, props.initial));
  }, [JSON.stringify(props.initial)]);
  const [error, setError] = useState<unknown>(null);
  const [isBusy, setBusy] = useState(false);
  const faults = error instanceof ApiError ? error.details.filter((it) => it.path in values) : [];
  const bind = <K extends keyof T>(name: K) => ({
    value: values[name],
    error: withoutPath(faults.find((fault) => fault.path === name)),
    onChange: (value: T[K]) => setValues((others) => ({ ...others, [name]: value })),
  });
  const submit = async (event: Event) => {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    setError(null);
    try {
      const before = stored.current;
      await props.onSubmit(values, before);
      if (stored.current === before) stored.current = values;
    } catch (failure) {
      setError(failure);
    }
    setBusy(false);
  };
  return (
    <form class="stack" onSubmit={submit} aria-busy={isBusy}>
      {props.children?.(bind, values)}
      <Alert text={error !== null && !faults.length && messageOf(error)} />
      <div class="actions">
        {props.other}
        <Button type="submit" look={props.isDangerous ? "danger" : "primary"}>
          {props.action}
        </Button>
      </div>
    </form>
  );
}
