import { expect, test } from "vitest";
import {
  base,
  group,
  option,
  project,
  rowsOf,
  table,
  tokens,
  variable,
} from "../../testing/documents";
import { draftOf } from "../../testing/editing";
import { merge } from "../draft/merge";
import { setSurcharge, surchargeTables } from "./surcharges";

const fabric = option("Fabric", ["plain", "silk"]);
const legs = option("Legs", ["steel"]);

function withRate(formula) {
  const rate = table("Rate", ["@fabric"], [["plain", 40]], {
    groupId: "parts",
    tableNoMatch: "zero",
  });
  const cloth =
    formula === "cloth" ? [variable("Cloth", { variableFormula: tokens("@rate * area") })] : [];
  const others = [base(5), variable("Area"), variable("Quantity"), group("Parts"), fabric];
  return draftOf(project([...others, rate, ...cloth], { formula }));
}

test.each([
  "@rate * area",
  "MAX(area * (@base + @rate), 1)",
  "@base * @rate",
  "@base + IF(@rate > 9, 1, 2)",
  "100 - @rate",
  "@parts * area",
  "@base * (1 + @rate / 100)",
  "cloth",
])("in %s the table is no surcharge, so a new one is added", (formula) => {
  const draft = withRate(formula);
  expect(surchargeTables(draft, fabric)).toEqual([]);
  setSurcharge(draft, fabric, "plain", "7");
  expect(rowsOf(draft.part("rate"))).toEqual(["plain: 40"]);
  expect(rowsOf(draft.part("surcharge_fabric"))).toEqual(["plain: 7"]);
  expect(draft.doc.value.formulaTokens).toEqual(tokens(`${formula} + @surcharge_fabric`));
});

test.each(["", "@base + @parts", "MAX(@base + @rate, 1) * quantity"])(
  "in %j the table holds the surcharges",
  (formula) => {
    const draft = withRate(formula);
    setSurcharge(draft, fabric, "plain", "7");
    setSurcharge(draft, fabric, "silk", "9");
    expect(rowsOf(draft.part("rate"))).toEqual(["plain: 7", "silk: 9"]);
    setSurcharge(draft, fabric, "plain", undefined);
    expect(rowsOf(draft.part("rate"))).toEqual(["silk: 9"]);
    expect(draft.doc.value.formulaTokens).toEqual(tokens(formula));
  },
);

test.each([
  ["(@base + @surcharge_fabric) * margin", 1],
  ["(@base + @surcharge_fabric) * width", 0],
])("once the formula is %s, a typed surcharge is found in %i tables", (formula, count) => {
  const draft = draftOf(project([base(5), variable("Margin"), variable("Width"), fabric]));
  setSurcharge(draft, fabric, "silk", "9");
  draft.edit((doc) => Object.assign(doc, { formulaTokens: tokens(formula) }));
  expect(surchargeTables(draft, fabric)).toHaveLength(count);
});

test.each([
  [fabric, "silk", "@surcharge_fabric", [["silk: 5", "plain: 25"]]],
  [legs, "steel", "@surcharge_legs + @surcharge_fabric", [["steel: 5"], ["plain: 25"]]],
])("first surcharges from two tabs are each charged once: $name", (own, value, terms, tables) => {
  const start = project([base(100), fabric, legs], { formula: "@base" });
  const [mine, theirs] = [draftOf(start), draftOf(start)];
  setSurcharge(mine, own, value, "5");
  setSurcharge(theirs, fabric, "plain", "25");
  const clashes = [];
  const joined = merge(start, mine.doc.value, theirs.doc.value, clashes);
  expect(joined.formulaTokens).toEqual(tokens(`@base + ${terms}`));
  expect(joined.pricingBlocks.slice(1).map(rowsOf)).toEqual(tables);
  expect(clashes).toEqual([]);
});
