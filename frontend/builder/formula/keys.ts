/** Building the formula from the keyboard. */
import { isParen } from "./print";
import { bracketsOf, CLOSE, COMMA, isSlot, OPEN, operator, slot } from "./tokens";
import type { Workbench } from "./Workbench";

const TYPED_OPERATORS: Record<string, string> = { "=": "==", "&": "&&", "|": "||" };

/** Whether the key meant something here. */
export function onKey(bench: Workbench, event: KeyboardEvent): boolean {
  const { key } = event;
  const { tokens, caret } = bench;
  if ((event.ctrlKey && !event.altKey) || event.metaKey) return false; // Ctrl+Alt is AltGr
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const step = key === "ArrowLeft" ? -1 : 1;
    if (event.shiftKey || event.altKey) bench.nudge(step);
    else bench.select(caret + step);
  } else if (key === "Home" || key === "End") bench.select(key === "Home" ? -1 : Infinity);
  else if (key === "Backspace" || key === "Delete")
    bench.remove(key === "Delete" ? Math.max(caret, 0) : caret);
  else if (key === "Enter" && bench.isEditable(caret)) bench.editing.value = { index: caret };
  else if (key === "," && tokens[caret + 1]?.type === "comma")
    bench.select(caret + (isSlot(tokens[caret + 2]) ? 2 : 1));
  else return key.length === 1 && type(bench, key);
  return true;
}

export function type(bench: Workbench, key: string): boolean {
  const { tokens, caret } = bench;
  const last = tokens[caret];
  const isOpen = [...bracketsOf(tokens).values()].some(({ partner }) => partner === undefined);
  if (/[\d.]/.test(key)) {
    bench.add([slot("number")]);
    bench.editing.value = { index: bench.caret, typed: key };
  } else if (key === "=" && last?.type === "operator" && /^([<>!]|==)$/.test(last.value ?? "")) {
    bench.replace(caret, [operator(`${last.value?.[0]}=`)]);
  } else if (/[-+*/%^<>!?:=&|]/.test(key)) {
    const value = TYPED_OPERATORS[key] ?? key;
    if (value.length === 1 || last?.value !== value) bench.add([operator(value)]);
  } else if (key === "(") {
    if (!isSlot(last) || tokens[caret - 2]?.type !== "function") bench.add([OPEN]);
  } else if (key === ")") {
    if (isParen(tokens[caret + 1], ")") && !isOpen) bench.select(caret + 1);
    else bench.add([CLOSE]);
  } else if (key === ",") bench.add([COMMA, slot("value")]);
  else if (/[\p{L}@$#]/u.test(key)) {
    bench.search.value = key;
    if (bench.searchField) bench.searchField.value = key;
    bench.searchField?.focus();
  } else return key === " ";
  return true;
}
