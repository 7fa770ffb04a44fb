import { useLayoutEffect, useRef } from "preact/hooks";
import { messageOf } from "../api";
import { choicesOf } from "../draft/queries";
import type { Token } from "../draft/types";
import { editableNumber, typedNumber } from "../typed-numbers";
import { toast } from "../ui/toasts";
import { onKey } from "./keys";
import { CLOSE, isSlot, OPEN, operator } from "./tokens";
import type { Workbench } from "./Workbench";

interface Props {
  bench: Workbench;
  index: number;
  /** The key that opened it. */
  typed?: string;
}

/** Edits a number, or the choice that an option is compared with, where it stands. */
export function InPlace({ bench, index, typed }: Props) {
  const field = useRef<HTMLInputElement & HTMLSelectElement>(null);
  const token = bench.tokens[index];
  const { locale } = bench.draft.doc.value.settings;
  const choices = choicesOf(bench.optionFor(index));
  const isText = token?.type === "string" || choices.length > 0;
  const value = isSlot(token) ? "" : (token?.value ?? "");
  useLayoutEffect(() => {
    if (!field.current) return;
    field.current.value = typed ?? (isText ? value : editableNumber(value, locale));
    field.current.focus();
    if (!typed) field.current.select?.();
  }, []);

  /** Whether it could be read. Text that cannot stays in the field, or leaves the token as it was. */
  const commit = (takesFocus: boolean): boolean => {
    if (bench.editing.peek()?.index !== index) return true;
    const text = field.current?.value ?? "";
    try {
      if (!text.trim()) bench.select(index, takesFocus);
      else
        bench.replace(
          index,
          isText ? [{ type: "string", value: text }] : numberTokens(typedNumber(text, locale)),
          takesFocus,
        );
      return true;
    } catch (error) {
      toast(messageOf(error), true);
      return false;
    }
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const isOperator =
      !isText && /^[-+*/%^()<>=?:]$/.test(event.key) && !!field.current?.selectionStart;
    if (event.key === "Escape") bench.select(index);
    else if (event.key === "Enter") commit(true);
    else if (!isOperator) return;
    else if (commit(true)) onKey(bench, event);
    event.preventDefault();
    event.stopPropagation();
  };
  const common = {
    ref: field,
    class: "in-place",
    "data-token": index,
    onKeyDown,
    onBlur: () => commit(false) || bench.select(index, false),
  };
  if (!choices.length)
    return (
      <input
        {...common}
        aria-label={isText ? "Text" : "Number"}
        inputMode={isText ? "text" : "decimal"}
      />
    );
  return (
    <select {...common} aria-label="Choice" onChange={() => commit(true)}>
      {choices.map(([choice, label]) => (
        <option key={choice} value={choice}>
          {label}
        </option>
      ))}
    </select>
  );
}

function numberTokens(value: string): Token[] {
  const number: Token = { type: "number", value: value.replace("-", "") };
  return value.startsWith("-") ? [OPEN, operator("-"), number, CLOSE] : [number];
}
