import { expect, test } from "vitest";
import { isSize } from "../builder/prices/quantities";
import { readNumber, withoutUnit } from "./numbers";

test.each([
  ["160 CM", "cm", "160"],
  ["1.2 m", "metres", "1.2"],
  ["35 1/2″", "Zoll", "35.5"],
  ["35½ in.", "inches", "35.5"],
  ["4 sq ft", "ft²", "4"],
  ["1'250 mm", "mm", "1250"],
  ["12 slats", "slats", "12"],
  ["125 cm", "mm", null],
  ["125 cm", "m", null],
  ["3 m²", "m", null],
  [`4' 6"`, "in", null],
  [`4' 6"`, "ft", null],
  ["5 kg", "", null],
])("%s in a field of %s is %s", (typed, unit, expected) => {
  expect(readNumber(withoutUnit(typed, unit), "en_GB")).toBe(expected);
});

test.each([
  ["Zoll", true],
  ["linear ft", true],
  ["sq. metres", true],
  ["kWh", true],
  ["°C", true],
  ["hours", true],
  ["days", false],
  ["pcs", false],
  ["%", false],
  ["seats", false],
])("a variable in %s is a size: %s", (unit, expected) => {
  expect(isSize("Thing", unit)).toBe(expected);
});
