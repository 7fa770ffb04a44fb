/** Short messages that appear at the edge of the screen and then go. */
import { signal } from "@preact/signals";
import { messageOf } from "../api";

const SHOWN_MS = 6000;
const toasts = signal<{ text: string; isError: boolean }[]>([]);

export function toast(text: string, isError = false): void {
  const entry = { text, isError };
  toasts.value = [...toasts.peek().filter((other) => other.text !== text), entry].slice(-3);
  const remove = () => {
    toasts.value = toasts.value.filter((other) => other !== entry);
  };
  setTimeout(remove, isError ? 2 * SHOWN_MS : SHOWN_MS);
}

/** Runs an action that has no form to show its failure in. */
export function attempt(action: () => Promise<unknown>): void {
  action().catch((error) => toast(messageOf(error), true));
}

export function Toasts() {
  return (
    <div class="toasts" aria-live="polite">
      {toasts.value.map(({ text, isError }) => (
        <p key={text} class={isError ? "toast failed" : "toast"}>
          {text}
        </p>
      ))}
    </div>
  );
}
