/** Turns key presses in the formula editor into edits. */
import type { FormulaEditor } from "./FormulaEditor";
import { isParen } from "./print";
import { bracketsOf, CLOSE, COMMA, isSlot, OPEN, operator, slot } from "./tokens";

const TYPED_OPERATORS: Record<string, string> = { "=": "==", "&": "&&", "|": "||" };

/** Handles a key press, and returns whether the key has a meaning here. */
export function onKey(editor: FormulaEditor, event: KeyboardEvent): boolean {
  const { key } = event;
  const { tokens, caret } = editor;
  if ((event.ctrlKey && !event.altKey) || event.metaKey) return false; // Ctrl+Alt is AltGr
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const step = key === "ArrowLeft" ? -1 : 1;
    if (event.shiftKey || event.altKey) editor.nudge(step);
    else editor.select(caret + step);
  } else if (key === "Home" || key === "End") editor.select(key === "Home" ? -1 : Infinity);
  else if (key === "Backspace" || key === "Delete")
    editor.remove(key === "Delete" ? Math.max(caret, 0) : caret);
  else if (key === "Enter" && editor.isEditable(caret)) editor.editing.value = { index: caret };
  else if (key === "," && tokens[caret + 1]?.type === "comma")
    editor.select(caret + (isSlot(tokens[caret + 2]) ? 2 : 1));
  else return key.length === 1 && type(editor, key);
  return true;
}

export function type(editor: FormulaEditor, key: string): boolean {
  const { tokens, caret } = editor;
  const last = tokens[caret];
  const isOpen = [...bracketsOf(tokens).values()].some(({ partner }) => partner === undefined);
  if (/[\d.]/.test(key)) {
    editor.add([slot("number")]);
    editor.editing.value = { index: editor.caret, typed: key };
  } else if (key === "=" && last?.type === "operator" && /^([<>!]|==)$/.test(last.value ?? "")) {
    editor.replace(caret, [operator(`${last.value?.[0]}=`)]);
  } else if (/[-+*/%^<>!?:=&|]/.test(key)) {
    const value = TYPED_OPERATORS[key] ?? key;
    if (value.length === 1 || last?.value !== value) editor.add([operator(value)]);
  } else if (key === "(") {
    if (!isSlot(last) || tokens[caret - 2]?.type !== "function") editor.add([OPEN]);
  } else if (key === ")") {
    if (isParen(tokens[caret + 1], ")") && !isOpen) editor.select(caret + 1);
    else editor.add([CLOSE]);
  } else if (key === ",") editor.add([COMMA, slot("value")]);
  else if (/[\p{L}@$#]/u.test(key)) {
    editor.search.value = key;
    if (editor.searchField) editor.searchField.value = key;
    editor.searchField?.focus();
  } else return key === " ";
  return true;
}
