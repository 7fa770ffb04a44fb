import * as fc from "fast-check";
import { expect, test } from "vitest";
import { base, numberList, option, project, tokens, variable } from "../../testing/documents";
import { firstCondition, fromTokens, subjectsOf, testsFor, toTokens } from "./conditions";

const width = variable("Width");
const gift = variable("Gift", { variableType: "boolean" });
const sides = numberList("Sides", [1, 2]);
const wood = option("Wood", ["oak", "ash"]);
const extras = option("Extras", ["lamp"], { type: "checkbox" });
const note = option("Note", [], { type: "text-input" });
const DOC = project([base(1), width, gift, sides, wood, extras, note, option("Empty", [])]);

test("a condition can be about any variable, and any option that has choices", () => {
  expect(subjectsOf(DOC)).toEqual([width, gift, sides, wood, extras]);
});

test.each([
  [width, ">", ""],
  [gift, "==", "0"],
  [sides, "==", "1"],
  [wood, "==", "oak"],
  [extras, "has", "lamp"],
])(
  "$name starts with its first test and its first choice, if it has one",
  (subject, test, value) => {
    expect(firstCondition(subject)).toEqual({ subject, test, value });
  },
);

test.each([
  ["width > 2000", "&&", [[width, ">", "2000"]]],
  ['@wood != "ash"', "&&", [[wood, "!=", "ash"]]],
  [
    'HAS(@extras, "lamp") && sides == 2',
    "&&",
    [
      [extras, "has", "lamp"],
      [sides, "==", "2"],
    ],
  ],
  [
    '!HAS(@extras, "lamp") || width <= 1.5',
    "||",
    [
      [extras, "lacks", "lamp"],
      [width, "<=", "1.5"],
    ],
  ],
])("%s is read from tokens, and written back", (formula, joiner, rows) => {
  const all = rows.map(([subject, test, value]) => ({ subject, test, value }));
  expect(fromTokens(DOC, tokens(formula))).toEqual({ joiner, all });
  expect(toTokens({ joiner, all })).toEqual(tokens(formula));
});

test("a minus sign is part of the value", () => {
  expect(fromTokens(DOC, tokens("width < -5")).all[0].value).toBe("-5");
});

test.each([
  "",
  "width",
  "width > 1 &&",
  "width > 1 && sides == 2 || sides == 1",
  "(width > 1)",
  "width * 2 > 1",
  "width > 1 + 1",
  "2000 < width",
  "width > sides",
  "sides > 1",
  "@base > 1",
  "@gone == 1",
  '@note == "hello"',
  '@extras == "lamp"',
  'HAS(@wood, "oak")',
])("%j cannot be shown as drop-downs", (formula) => {
  expect(fromTokens(DOC, tokens(formula))).toBeNull();
});

test("text that the server has not read cannot be shown as drop-downs", () => {
  expect(fromTokens(DOC, "width > 1")).toBeNull();
});

test("whatever the drop-downs are set to is read back", async () => {
  const condition = fc.constantFrom(...subjectsOf(DOC)).chain((subject) =>
    fc.record({
      subject: fc.constant(subject),
      test: fc.constantFrom(...testsFor(subject).map(([test]) => test)),
      value: fc.constantFrom("", "2", "-1.5", "&&", ")"),
    }),
  );
  const conditions = fc.record({
    joiner: fc.constantFrom("&&", "||"),
    all: fc.array(condition, { minLength: 2, maxLength: 4 }),
  });
  await fc.assert(
    fc.property(conditions, (set) => {
      expect(fromTokens(DOC, toTokens(set))).toEqual(set);
    }),
  );
});
