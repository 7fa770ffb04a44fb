import { expect, test } from "vitest";
import { parseExact } from "./json";

test.each([
  ["0.1", "0.1"],
  ["1.10", "1.10"],
  ["-12345678901234567890.123456789", "-12345678901234567890.123456789"],
  ["1E+3", "1E+3"],
  ["[1, true, null, false]", ["1", true, null, false]],
  ['{"a 1": {"2": 3}}', { "a 1": { 2: "3" } }],
  [String.raw`["6\" by 4", 5]`, ['6" by 4', "5"]],
  [String.raw`["ends in \\", 5]`, ["ends in \\", "5"]],
])("%s keeps its digits and its text", (json, parsed) => {
  expect(parseExact(json)).toEqual(parsed);
});

test("what is not JSON is refused", () => {
  expect(() => parseExact("<html>502</html>")).toThrow(SyntaxError);
});
