import { expect, test } from "vitest";
import { variable } from "../../testing/documents";
import { isMeasure, isQuantity, isSize } from "./quantities";

test.each([
  ["Width", "", ["size", "measure"]],
  ["Long side", "m", ["size", "measure"]],
  ["Floor", "sq ft", ["size", "measure"]],
  ["Margin", "", ["measure"]],
  ["Waste", "%", ["measure"]],
  ["Eyelets", "", []],
  ["Width", "panels", []],
  ["Quantity", "", ["quantity"]],
  ["Quantité", "pcs", ["quantity"]],
  ["Children's seats", "", ["quantity"]],
  ["N° of copies", "", ["quantity"]],
  ["Metres", "", ["size", "measure"]],
  ["Quantity", "kg", ["size", "measure"]],
])("%s in %j is %j", (name, unit, kinds) => {
  const found = {
    size: isSize(name, unit),
    measure: isMeasure(name, unit),
    quantity: isQuantity(variable(name, { variableUnit: unit })),
  };
  expect(Object.keys(found).filter((kind) => found[kind])).toEqual(kinds);
});
