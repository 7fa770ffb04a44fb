import { expect, test } from "vitest";
import { project, withCaret } from "../../testing/documents";
import { draftOf } from "../../testing/editing";
import { FormulaEditor } from "./FormulaEditor";
import { onKey } from "./keyboard";

function editorAt(text) {
  const { tokens, caret } = withCaret(text);
  const editor = new FormulaEditor(draftOf(project([], { formulaTokens: tokens })));
  editor.select(caret);
  return editor;
}

test.each([
  ["@a‸", "+", "@a +‸"],
  ["@a‸", "=", "@a ==‸"],
  ["@a‸", "= =", "@a ==‸"],
  ["@a‸", "> =", "@a >=‸"],
  ["@a‸", "! =", "@a !=‸"],
  ["@a‸", "& &", "@a &&‸"],
  ["@a‸", "| |", "@a ||‸"],
  ["@a‸", "- -", "@a - -‸"],
  ["@a *‸", "(", "@a * (‸"],
  ["MAX(_x‸, _y)", "(", "MAX(_x‸, _y)"],
  ["MAX(@a‸, _y)", ",", "MAX(@a, _y‸)"],
  ["MAX(@a‸, 1)", ",", "MAX(@a,‸ 1)"],
  ["MAX(@a, 1‸)", ",", "MAX(@a, 1, _value‸)"],
  ["MAX(@a, 1‸)", ")", "MAX(@a, 1)‸"],
  ["MAX(@a, (1‸)", ")", "MAX(@a, (1)‸)"],
  ["@a + @b‸", "ArrowLeft Backspace", "@a‸ @b"],
  ["@a + @b‸", "Home Delete", "‸+ @b"],
  ["@a + @b‸", "Home Backspace", "‸@a + @b"],
  ["‸@a + @b", "End ArrowRight", "@a + @b‸"],
  ["@a + @b‸", "Shift+ArrowLeft", "@a @b‸ +"],
])("in %s, pressing %s gives %s", (before, keys, after) => {
  const editor = editorAt(before);
  for (const key of keys.split(" ")) {
    const event = { key: key.replace("Shift+", ""), shiftKey: key.startsWith("Shift+") };
    expect(onKey(editor, event)).toBe(true);
  }
  expect({ tokens: editor.tokens, caret: editor.caret }).toEqual(withCaret(after));
});

test("a digit starts a number, Enter opens one, and a letter starts a search", () => {
  const editor = editorAt("1‸ +");
  onKey(editor, { key: "Enter" });
  expect(editor.editing.value).toEqual({ index: 0 });
  onKey(editor, { key: "End" });
  onKey(editor, { key: "7" });
  expect(editor.editing.value).toEqual({ index: 2, typed: "7" });
  onKey(editor, { key: "ö" });
  expect(editor.search.value).toBe("ö");
});

test.each([
  [{ key: "Tab" }, false],
  [{ key: "z", ctrlKey: true }, false],
  [{ key: "+", metaKey: true }, false],
  [{ key: "|", ctrlKey: true, altKey: true }, true], // AltGr, on a German keyboard
])("whether %j is taken from the browser: %s", (event, isTaken) => {
  expect(onKey(editorAt("1‸"), event)).toBe(isTaken);
});
