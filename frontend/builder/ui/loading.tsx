import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../api";
import { Button } from "./buttons";

export interface Load<T> {
  value?: T;
  error?: unknown;
  again(): void;
}

/** Loads whenever `key` changes. The former value stays until the next arrives. */
export function useLoad<T>(load: () => Promise<T>, key = ""): Load<T> {
  const [outcome, setOutcome] = useState<{ value?: T; error?: unknown }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && setOutcome({ value }),
      (error) => isCurrent && setOutcome({ error }),
    );
    return () => {
      isCurrent = false;
    };
  }, [key, round]);
  return { ...outcome, again: () => setRound((count) => count + 1) };
}

export function Loaded<T>({
  load,
  children,
}: {
  load: Load<T>;
  children(value: T): ComponentChildren;
}) {
  if (load.value !== undefined) return children(load.value);
  if (load.error === undefined) return <p class="loading">Loading…</p>;
  return (
    <div class="notice failed" role="alert">
      <p>{messageOf(load.error)}</p>
      <Button onClick={load.again}>Try again</Button>
    </div>
  );
}
