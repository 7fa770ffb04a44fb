/** The field that takes a chip's place while its number or choice is edited. */
import { useLayoutEffect, useRef } from "preact/hooks";
import { messageOf } from "../api";
import { choicesOf } from "../draft/queries";
import type { Token } from "../draft/types";
import { editableNumber, typedNumber } from "../typed-numbers";
import { toast } from "../ui/toasts";
import type { FormulaEditor } from "./FormulaEditor";
import { onKey } from "./keyboard";
import { CLOSE, isSlot, OPEN, operator } from "./tokens";

interface Props {
  editor: FormulaEditor;
  index: number;
  /** The key that opened it. */
  typed?: string;
}

export function TokenField({ editor, index, typed }: Props) {
  const field = useRef<HTMLInputElement & HTMLSelectElement>(null);
  const token = editor.tokens[index];
  const { locale } = editor.draft.doc.value.settings;
  const choices = choicesOf(editor.optionFor(index));
  const isText = token?.type === "string" || choices.length > 0;
  const value = isSlot(token) ? "" : (token?.value ?? "");
  useLayoutEffect(() => {
    if (!field.current) return;
    field.current.value = typed ?? (isText ? value : editableNumber(value, locale));
    field.current.focus();
    if (!typed) field.current.select?.();
  }, []);

  /** Puts the typed value into the formula, and returns whether it could be read. */
  const commit = (takesFocus: boolean): boolean => {
    if (editor.editing.peek()?.index !== index) return true;
    const text = field.current?.value ?? "";
    try {
      if (!text.trim()) editor.select(index, takesFocus);
      else if (isText) editor.replace(index, [{ type: "string", value: text }], takesFocus);
      else editor.replace(index, numberTokens(typedNumber(text, locale)), takesFocus);
      return true;
    } catch (error) {
      toast(messageOf(error), true);
      return false;
    }
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const isOperator =
      !isText && /^[-+*/%^()<>=?:]$/.test(event.key) && !!field.current?.selectionStart;
    if (event.key === "Escape") editor.select(index);
    else if (event.key === "Enter") commit(true);
    else if (!isOperator) return;
    else if (commit(true)) onKey(editor, event);
    event.preventDefault();
    event.stopPropagation();
  };
  const common = {
    ref: field,
    class: "in-place",
    "data-token": index,
    onKeyDown,
    onBlur: () => commit(false) || editor.select(index, false),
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
