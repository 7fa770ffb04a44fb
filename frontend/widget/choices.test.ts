import { expect, test } from "vitest";
import { option } from "../testing/documents";
import {
  countChoices,
  countsOf,
  entriesOf,
  pathOf,
  readChoices,
  selectionIn,
  stillOffered,
  withSelection,
} from "./choices";

const wood = option("Wood", ["oak", "ash"]);
const CHOICES = {
  selections: { dropdownSelections: { wood: "oak" }, checkboxSelections: { extras: ["lamp"] } },
  variables: { width: "160" },
  billingPeriod: "yearly",
};

test("saved choices keep their digits, and lose any other field", () => {
  expect(readChoices('{"variables": {"width": 0.10}, "customerId": "trade"}')).toEqual({
    selections: {},
    variables: { width: "0.10" },
  });
});

test.each(["null", "[]", '"oak"', "{", '{"supplied": true}'])("%s is no saved choices", (json) => {
  expect(() => readChoices(json)).toThrow();
});

test("choices are listed with the variables first, and counted with the billing period", () => {
  expect(entriesOf(CHOICES).map(pathOf)).toEqual([
    "variables.width",
    "dropdownSelections.wood",
    "checkboxSelections.extras",
  ]);
  expect(countChoices(CHOICES)).toBe(4);
});

test("a new selection changes that option alone, in a copy", () => {
  expect(withSelection(CHOICES, wood, "ash")).toEqual({
    ...CHOICES,
    selections: { dropdownSelections: { wood: "ash" }, checkboxSelections: { extras: ["lamp"] } },
  });
  expect(selectionIn(CHOICES, wood)).toBe("oak");
});

test.each(["constructor", "__proto__"])("an option may have the id %s", (id) => {
  const odd = { ...wood, id };
  expect(selectionIn(CHOICES, odd)).toBeUndefined();
  expect(selectionIn(withSelection(CHOICES, odd, "ash"), odd)).toBe("ash");
});

test.each([
  [undefined, {}],
  ["", {}],
  ["oak", { oak: 1 }],
  [["lamp", "tray"], { lamp: 1, tray: 1 }],
  [
    { glass: "3", wood: "0" },
    { glass: 3, wood: 0 },
  ],
])("the selection %j has the counts %j", (selection, counts) => {
  expect(countsOf(selection)).toEqual(Object.entries(counts));
});

const PRODUCT = {
  billingPeriods: [{ key: "yearly" }],
  optionBlocks: [
    wood,
    option("Extras", ["lamp"], { type: "checkbox" }),
    option("Note", [], { type: "text-input" }),
  ],
  variables: [
    { key: "width", type: "number" },
    { key: "gift", type: "boolean" },
    { key: "sides", type: "select", options: [{ value: "2" }] },
    { key: "area", type: "number", computed: true },
  ],
};

test("choices that the product still offers are kept", () => {
  const choices = {
    selections: { ...CHOICES.selections, textSelections: { note: "Anything" } },
    variables: { width: "160", gift: false, sides: "2.0" },
    billingPeriod: "yearly",
  };
  expect(stillOffered(choices, PRODUCT)).toEqual(choices);
});

test.each([
  ["a deleted choice", { selections: { dropdownSelections: { wood: "elm" } } }],
  ["a deleted option", { selections: { dropdownSelections: { legs: "steel" } } }],
  ["an option of another type", { selections: { checkboxSelections: { wood: ["oak"] } } }],
  [
    "ticks of which one is gone",
    { selections: { checkboxSelections: { extras: ["lamp", "tray"] } } },
  ],
  ["a number that left its list", { variables: { sides: "20" } }],
  ["a variable that is now computed", { variables: { area: "3" } }],
  ["a deleted variable", { variables: { depth: "3" } }],
  ["a deleted billing period", { billingPeriod: "weekly" }],
])("%s is dropped", (_, gone) => {
  const none = { selections: {}, variables: {} };
  expect(stillOffered({ ...none, ...gone }, PRODUCT)).toEqual(none);
});
