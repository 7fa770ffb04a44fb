/** Loads data for a component, and shows the wait or the error. */
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../api";
import { Button } from "./buttons";

export interface Load<T> {
  value?: T;
  error?: unknown;
  reload(): void;
}

/**
 * Loads whenever `key` changes. The former value stays until the next arrives.
 * What `isKeptFresh` also loads on coming back to the tab, and stays if that fails.
 */
export function useLoad<T>(load: () => Promise<T>, key = "", isKeptFresh = false): Load<T> {
  const [outcome, setOutcome] = useState<{ value?: T; error?: unknown }>({});
  const [round, setRound] = useState({ isQuiet: false });
  useEffect(() => {
    let isCurrent = true;
    const failed = (error: unknown) => (former: typeof outcome) =>
      round.isQuiet && former.value !== undefined ? former : { error };
    load().then(
      (value) => isCurrent && setOutcome({ value }),
      (error) => isCurrent && setOutcome(failed(error)),
    );
    return () => {
      isCurrent = false;
    };
  }, [key, round]);
  useEffect(() => {
    if (!isKeptFresh) return;
    const refresh = () => setRound({ isQuiet: true });
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, [isKeptFresh]);
  return { ...outcome, reload: () => setRound({ isQuiet: false }) };
}

/** Like `useLoad`, and loads again on coming back to the tab, for what others may change. */
export function useFreshLoad<T>(load: () => Promise<T>): Load<T> {
  return useLoad(load, "", true);
}

interface Props<T> {
  load: Load<T>;
  children(value: T): ComponentChildren;
}

export function Loaded<T>({ load, children }: Props<T>) {
  if (load.value !== undefined) return children(load.value);
  if (load.error === undefined) return <p class="loading">Loading…</p>;
  return (
    <div class="notice failed" role="alert">
      <p>{messageOf(load.error)}</p>
      <Button onClick={load.reload}>Try again</Button>
    </div>
  );
}

export interface ListProps<T> {
  load: Load<T[]>;
  /** Shown in the place of a list with nothing in it. */
  empty?: ComponentChildren;
  row(item: T): ComponentChildren;
}

export function LoadedList<T>({ load, empty, row }: ListProps<T>) {
  const list = (all: T[]) => (all.length ? <ul class="rows card">{all.map(row)}</ul> : empty);
  return <Loaded load={load}>{list}</Loaded>;
}
