import { expect, test } from "vitest";
import { option, project, table } from "../../../testing/documents";
import { typeOf } from "../../draft/kinds";

const [wood, walls] = [option("Wood", ["oak", "ash"]), option("Walls", ["glass", "slats"])];
const top = table("Top", ["@wood"], { a: ["oak", 1], b: ["ash", 2] });
const glazing = {
  type: "unique-price",
  uniquePriceModularBlockId: "walls",
  uniquePriceVariantId: "glass",
  uniquePriceColumnOptionBlockId: "wood",
  uniquePriceCellPrices: { "2::oak": "5", "2::ash": "6" },
  uniquePriceDefaultCellPrices: { oak: "3" },
};
const without = (block, from, value) =>
  typeOf(block).withoutChoice(block, project([wood, walls, top]), from, value);

test("a table loses the rows of a deleted choice, and only those", () => {
  expect(without(top, wood, "oak").tableRows.map(({ id }) => id)).toEqual(["b"]);
  expect(without(top, walls, "glass")).toBe(top);
});

test("a unique price loses a deleted choice's prices, but needs the module that it counts", () => {
  const left = without(glazing, wood, "oak");
  expect(left.uniquePriceCellPrices).toEqual({ "2::ash": "6" });
  expect(left.uniquePriceDefaultCellPrices).toEqual({});
  expect(without(glazing, walls, "slats")).toBe(glazing);
  expect(without(glazing, walls, "glass")).toBeNull();
});
