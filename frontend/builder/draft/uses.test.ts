import { expect, test } from "vitest";
import {
  base,
  flat,
  group,
  option,
  project,
  rule,
  table,
  tokens,
  variable,
} from "../../testing/documents";
import { groupsAround, mapFormulas, unchargedBlocks, usersOf } from "./uses";

const glazing = {
  ...flat("Glazing", 0),
  type: "unique-price",
  uniquePriceModularBlockId: "walls",
  uniquePriceColumnOptionBlockId: "wood",
};
const DOC = project(
  [
    base(1),
    variable("Width"),
    variable("Area", { variableFormula: tokens("width * width") }),
    option("Wood", ["oak"]),
    option("Walls", ["glass"], { type: "modular" }),
    option("Legs", ["steel"]),
    option("Feet", ["felt"]),
    table("Top", ["@wood", "width"], [["oak", 1, { priceFormula: tokens("area * 2") }]]),
    glazing,
    rule("width > 1", "hide", "legs"),
    rule("width > 2", "forbid", "feet"),
  ],
  { formula: "@base + @top", settings: { priceSelection: { formula: tokens("@base * 0.9") } } },
);

test.each([
  ["base", ["the formula", "the customer formula"]],
  ["width", ["“Area”", "a rule", "“Top”"]],
  ["area", ["“Top”"]],
  ["wood", ["“Top”", "“Glazing”"]],
  ["walls", ["“Glazing”"]],
  ["legs", ["a rule"]],
  ["feet", []],
  ["glazing", []],
])("%s is needed by %j", (id, users) => {
  expect(usersOf(DOC, id)).toEqual(users);
});

test("every formula of a document can be changed, and the document itself is not", () => {
  const before = structuredClone(DOC);
  const changed = mapFormulas(DOC, (_, place) => place);
  expect([
    changed.formulaTokens,
    changed.pricingBlocks[2].variableFormula,
    changed.pricingBlocks[3].tableRows[0].priceFormula,
    changed.rules[1].when,
    changed.settings.priceSelection.formula,
  ]).toEqual(["the formula", "“Area”", "“Top”", "a rule", "the customer formula"]);
  expect(DOC).toEqual(before);
});

test("the groups around a block are listed outwards, even if they form a ring", () => {
  const [inner, outer] = [
    group("Inner", { groupId: "outer" }),
    group("Outer", { groupId: "inner" }),
  ];
  const fee = flat("Fee", 1, { groupId: "inner" });
  expect(groupsAround(project([outer, inner, fee]), fee)).toEqual([inner, outer]);
});

const PARTS = [
  base(1),
  group("Outer"),
  group("Inner", { groupId: "outer" }),
  flat("Fee", 2, { groupId: "inner" }),
  flat("Rate", 3),
  variable("Cloth", { variableFormula: tokens("@rate * 2") }),
  flat("Row", { priceFormula: tokens("@base") }),
  flat("Off", { priceFormula: tokens("@rate") }, { enabled: false }),
  group("Closed", { enabled: false }),
  flat("Shut", 4, { groupId: "closed" }),
];

test.each([
  ["", []],
  ["@base", ["fee", "rate", "row"]],
  ["@outer", ["base", "rate", "row"]],
  ["cloth + @row", ["fee"]],
  ["@off + @closed", ["base", "fee", "rate", "row"]],
])("the formula %j never charges %j", (formula, ids) => {
  expect(unchargedBlocks(project(PARTS, { formula })).map(({ id }) => id)).toEqual(ids);
});

test("no block is called uncharged while the formula is still text", () => {
  expect(unchargedBlocks(project(PARTS, { formulaTokens: "@base +" }))).toEqual([]);
});
