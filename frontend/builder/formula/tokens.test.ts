import * as fc from "fast-check";
import { expect, test } from "vitest";
import { base, option, tokens, variable, withCaret } from "../../testing/documents";
import {
  addedTerms,
  bracketsOf,
  insertAtCaret,
  lengthAt,
  move,
  remove,
  tokensFor,
  withTermAdded,
} from "./tokens";

test.each([
  [base(1), "@base"],
  [variable("Width"), "width"],
  [option("Wood", ["oak", "ash"]), '(@wood == "oak")'],
  [option("Extras", ["lamp"], { type: "checkbox" }), 'HAS(@extras, "lamp")'],
  [option("Walls", ["glass"], { type: "modular" }), "COUNT(@walls)"],
  [option("Note", [], { type: "text-input" }), "LEN(@note)"],
])("$name comes from the palette as a number", (block, formula) => {
  expect(tokensFor(block)).toEqual(tokens(formula));
});

test("brackets are paired, and one with no partner has none", () => {
  expect(Object.fromEntries(bracketsOf(tokens(") ( ( 1 ) ( )")))).toEqual({
    0: { depth: 0 },
    1: { depth: 0 },
    2: { depth: 1, partner: 4 },
    4: { depth: 1, partner: 2 },
    5: { depth: 1, partner: 6 },
    6: { depth: 1, partner: 5 },
  });
});

test.each([
  ["‸", "@a", "@a‸"],
  ["@a‸ @b", "+", "@a +‸ @b"],
  ["@a +‸", "MAX(_x, _y)", "@a + MAX(_x‸, _y)"],
  ["MAX(_x‸, _y)", "@a", "MAX(@a‸, _y)"],
  ["MAX(‸_x, _y)", "@a", "MAX(@a‸, _y)"],
  ["MAX(@a‸, _y)", "@b", "MAX(@a, @b‸)"],
  ["MAX(@a‸, _y)", "+", "MAX(@a +‸, _y)"],
  ["MAX(_x‸, _y)", "-", "MAX(_x -‸, _y)"],
  ["MAX(_x‸, 1)", "MIN(_a, _b)", "MAX(MIN(_a‸, _b), 1)"],
  ["HAS(_option‸, _choice)", 'HAS(@extras, "lamp")', "HAS(@extras‸, _choice)"],
])("in %s, inserting %s gives %s", (before, added, after) => {
  expect(insertAtCaret(withCaret(before), tokens(added))).toEqual(withCaret(after));
});

test("an edit drops the typed spacing beside it, and keeps the rest", () => {
  const spaced = tokens("1 * 2").map((token) => ({ ...token, space: "  " }));
  const edited = insertAtCaret({ tokens: spaced, caret: 0 }, tokens("+"));
  expect(edited.tokens.map(({ space }) => space)).toEqual(["  ", undefined, undefined, "  "]);
});

test.each([
  ["@a + @b", 0, 3, "+ @b @a‸"],
  ["@a + @b", 2, 0, "@b‸ @a +"],
  ["@a + @b", 1, 2, "@a +‸ @b"],
  ["MAX(@a, 1) + @b", 0, 8, "+ @b MAX(@a, 1)‸"],
  ["MAX(@a, 1) + @b", 0, 3, "MAX‸(@a, 1) + @b"],
  ["@a + MAX(_x, 1)", 0, 5, "+ MAX(@a‸, 1)"],
])("in %s, moving token %i to gap %i gives %s", (before, from, to, after) => {
  expect(move(tokens(before), from, to)).toEqual(withCaret(after));
});

test("a move that fills no slot loses no token and makes none up", async () => {
  const pieces = fc.constantFrom("@a", "@b", "1", "+", "*", "(", ")", ",", "MAX(", "_x");
  const formulas = fc.array(pieces, { minLength: 1 }).map((all) => tokens(all.join(" ")));
  const sorted = (all) => all.map((token) => JSON.stringify(token)).sort();
  await fc.assert(
    fc.property(formulas, fc.nat(), fc.nat(), (formula, from, to) => {
      const moved = move(formula, from % formula.length, to % (formula.length + 1), false);
      expect(sorted(moved.tokens)).toEqual(sorted(formula));
    }),
  );
});

test.each([
  ["MAX(1, MIN(2, 3)) + 4", 0, 11],
  ["MAX(1, MIN(2, 3)) + 4", 4, 6],
  ["MAX(1, 2", 0, 1],
  ["(1 + 2)", 0, 1],
])("in %s, token %i moves as %i tokens", (formula, index, length) => {
  expect(lengthAt(tokens(formula), index)).toBe(length);
});

test.each([
  ["@a + @b‸", "@a +‸"],
  ["@a‸ + @b", "‸+ @b"],
  ["2 * MAX‸(@a + MIN(1, 2), 50)", "2 *‸ @a + MIN(1, 2)"],
  ["1 + MAX‸(_x, _y)", "1 +‸"],
  ["MAX(@a‸, 50)", "MAX(_value‸, 50)"],
  ["MAX(@a, 1, _x‸)", "MAX(@a, 1‸)"],
  ["MAX(_x‸, 50)", "MAX(‸50)"],
])("removing the token before the caret in %s gives %s", (before, after) => {
  const { tokens: formula, caret } = withCaret(before);
  expect(remove(formula, caret)).toEqual(withCaret(after));
});

test.each([
  ["@a * 2 - 1", "@a * 2 - 1 + @fee"],
  ["IF(@a > 1, 2, 3)", "IF(@a > 1, 2, 3) + @fee"],
  ["@a > 1 ? 2 : 3", "(@a > 1 ? 2 : 3) + @fee"],
  ["@a || @b", "(@a || @b) + @fee"],
  ["@a == 1", "(@a == 1) + @fee"],
])("adding a fee to %s gives %s, which is recognised", (before, after) => {
  expect(withTermAdded(tokens(before), "fee")).toEqual(tokens(after));
  expect(addedTerms(tokens(before), tokens(after))).toEqual(["fee"]);
});

test.each(["@a", "@a - @fee", "@fee + @a", "@a * 2 + @fee", "@a + 1"])(
  "%s is not @a with blocks added",
  (after) => {
    expect(addedTerms(tokens("@a"), tokens(after))).toBeUndefined();
  },
);
