import { expect, test } from "vitest";
import { base, project, rule, table, variable } from "../../testing/documents";
import { pieceOf } from "./pieces";
import { toProblem } from "./problems";

const withNumber = (value) => ({
  ...rule("1", "forbid"),
  id: "r",
  when: [{ type: "number", value }],
});
const tried = project(
  [
    base("?12x"),
    variable("width"),
    table("grid", ["width"], [["1", "?a"]]),
    withNumber(""),
    withNumber("?1..2"),
  ],
  { formula: "2 * _number" },
);
const ROW = "pricingBlocks[2].tableRows[0].priceAdjustment";

// The server's words are in German here, so that nothing can depend on what they say.
function shown(code, path, reason, facts, holds) {
  const fault = { code, path, reason, message: `Irgendwo: ${reason}`, ...facts };
  const own = pieceOf(/^\w+/.exec(path)[0], facts.partId);
  return toProblem(fault, tried, holds ?? [own]).message;
}

test.each([
  [
    "invalid",
    "pricingBlocks[0].basePrice",
    '"?12x" ist keine Zahl.',
    { partId: "base" },
    '"12x" ist keine Zahl.',
  ],
  [
    "invalid",
    ROW,
    '"?a" ist keine Zahl.',
    { partId: "grid" },
    'In the cell marked red: "a" ist keine Zahl.',
  ],
  [
    "invalid-token",
    "rules[0].when",
    "Ungültig.",
    { partId: "r", tokenIndex: "0" },
    "A number is missing.",
  ],
  [
    "invalid-token",
    "rules[1].when",
    '"?1..2" ungültig.',
    { partId: "r", tokenIndex: "0" },
    '"1..2" ungültig.',
  ],
  ["unknown-name", "formulaTokens", "Unbekannt.", { tokenIndex: "2" }, "A slot is still empty."],
  [
    "unknown-name",
    "rules[1].when",
    '"?x" unbekannt.',
    { partId: "r", tokenIndex: "0" },
    '"?x" unbekannt.',
  ],
])("%s at %s", (code, path, reason, facts, expected) => {
  expect(shown(code, path, reason, facts)).toBe(expected);
});

test("a fault in a part that was not edited says which part would break, and in which row", () => {
  const edited = [pieceOf("pricingBlocks", "width")];
  expect(shown("invalid", ROW, "Falsch.", { partId: "grid" }, edited)).toBe(
    "This would break “grid”. Irgendwo: Falsch.",
  );
  expect(shown("invalid", "rules[1].values", "Falsch.", { partId: "r" }, edited)).toBe(
    "This would break a rule. Falsch.",
  );
});
