import { expect, test } from "vitest";
import { option, project, tokens, withCaret } from "../../testing/documents";
import { draftOf } from "../../testing/editing";
import { FormulaEditor } from "./FormulaEditor";

function editorOf(formula) {
  return new FormulaEditor(draftOf(project([option("Wood", ["oak"])], { formula })));
}

test("the caret starts at the end, and stays within the formula", () => {
  const editor = editorOf("1 + 2");
  expect(editor.caret).toBe(2);
  editor.select(-5);
  expect(editor.caret).toBe(-1);
  editor.select(9);
  expect(editor.caret).toBe(2);
});

test("a slot for a number opens for typing, and another slot does not", () => {
  const editor = editorOf("1 +");
  editor.add(tokens("MAX(_x, _y)"));
  expect(editor.editing.value).toBeNull();
  editor.add(tokens("_number"));
  expect(editor.editing.value).toEqual({ index: 4 });
});

test.each([
  ["1 + 2‸", -1, "1 2‸ +"],
  ["1‸ + 2", 1, "+ 1‸ 2"],
  ["1‸ + 2", -1, "1‸ + 2"],
  ["1 + 2‸", 1, "1 + 2‸"],
  ["MAX‸(1, 2) + 3", 1, "+ MAX‸(1, 2) 3"],
  ["1‸ _x", 1, "_x 1‸"],
])("nudging %s by %i gives %s", (before, step, after) => {
  const editor = editorOf(before.replace("‸", ""));
  editor.select(withCaret(before).caret);
  editor.nudge(step);
  expect({ tokens: editor.tokens, caret: editor.caret }).toEqual(withCaret(after));
});

test("typed text is not edited as tokens until the server has split that very text", () => {
  const editor = new FormulaEditor(draftOf(project([], { formulaTokens: "1 + 2 +" })));
  editor.split.value = { text: "1 +", tokens: tokens("1 +") };
  editor.add(tokens("3"));
  expect(editor.draft.doc.value.formulaTokens).toBe("1 + 2 +");
  editor.split.value = { text: "1 + 2 +", tokens: tokens("1 + 2 +") };
  editor.add(tokens("3"));
  expect(editor.draft.doc.value.formulaTokens).toEqual(tokens("1 + 2 + 3"));
});

test.each([
  ['@wood == "oak"', 2, "wood"],
  ['"oak" == @wood', 0, "wood"],
  ["HAS(@wood, _choice)", 4, "wood"],
  ["@wood == 1", 2, undefined],
  ['1 == "oak"', 2, undefined],
])("in %s, token %i is a choice of %s", (formula, index, id) => {
  expect(editorOf(formula).optionFor(index)?.id).toBe(id);
});

/** Two lines of two chips, each 40 wide and 30 high with gaps of 10, in a canvas at 100, 100. */
function laidOut(formula) {
  const boxAt = (left, top) => ({ left, top, right: left + 40, bottom: top + 30, width: 40 });
  const boxes = [boxAt(110, 110), boxAt(160, 110), boxAt(110, 150), boxAt(160, 150)];
  return Object.assign(editorOf(formula), {
    canvas: {
      getBoundingClientRect: () => ({ left: 100, top: 100 }),
      querySelectorAll: () => boxes.map((box) => ({ getBoundingClientRect: () => box })),
    },
  });
}

test.each([
  ["before the first chip", 115, 120, { at: 0, x: 7, y: 10 }],
  ["on a chip's right half", 140, 120, { at: 1, x: 53, y: 10 }],
  ["above the first line", 140, 50, { at: 1, x: 53, y: 10 }],
  ["after the first line", 300, 120, { at: 2, x: 103, y: 10 }],
  ["before the second line", 105, 160, { at: 2, x: 7, y: 50 }],
  ["below all", 105, 300, { at: 4, x: 103, y: 50 }],
])("a drop %s lands in the nearest gap", (_, x, y, target) => {
  expect(laidOut("1 + 2 +").targetAt({ x, y })).toEqual(target);
});

test("a value that is dropped on a slot fills that slot, and an operator fills none", () => {
  const editor = laidOut("_x _y + 1");
  const onSecondSlot = { x: 165, y: 120 };
  expect(editor.targetAt(onSecondSlot, tokens("@a"))).toMatchObject({ at: 2, slot: 1 });
  expect(editor.targetAt(onSecondSlot, tokens("+"))).toMatchObject({ at: 1, slot: undefined });
});
