import * as fc from "fast-check";
import { expect, test } from "vitest";
import { base, flat, option, project, rule } from "../../testing/documents";
import { changedPieces, differingFields, grouped, heldBack } from "./pieces";

const [fee, post, wood] = [flat("Fee", 20), flat("Post", 5), option("Wood", ["oak"])];
const SAVED = project([base(100), fee, post, wood]);
const EDITED = project([base(150), post, wood, rule("1", "hide", "wood")], {
  name: "Desk",
  settings: { taxRate: "20", locale: "de_DE" },
});

test("each changed, added and removed part and setting is a piece", () => {
  expect(changedPieces(SAVED, EDITED).sort()).toEqual([
    "name",
    "pricingBlocks/base",
    "pricingBlocks/fee",
    "rules/hide-wood",
    "settings/locale",
    "settings/taxRate",
  ]);
  expect(differingFields(SAVED, EDITED)).toEqual(["name", "settings", "pricingBlocks", "rules"]);
});

test("a new order changes a field, but no piece", () => {
  const reordered = project([fee, base(100), post, wood]);
  expect(changedPieces(SAVED, reordered)).toEqual([]);
  expect(differingFields(SAVED, reordered)).toEqual(["pricingBlocks"]);
});

test.each([
  ["name", { name: "Test" }],
  ["pricingBlocks/base", { pricingBlocks: [base(100), post] }],
  ["pricingBlocks/fee", { pricingBlocks: [base(150), fee, post] }],
  ["rules/hide-wood", { rules: [] }],
  ["settings/locale", { settings: { ...EDITED.settings, locale: "en_US" } }],
])("holding back %s restores it, in its place, and nothing else", (piece, restored) => {
  expect(heldBack(EDITED, SAVED, [piece])).toEqual({ ...EDITED, ...restored });
});

test("whichever pieces are held back, just the others are left to save", async () => {
  const all = changedPieces(SAVED, EDITED);
  await fc.assert(
    fc.property(fc.shuffledSubarray(all), (held) => {
      const left = changedPieces(SAVED, heldBack(EDITED, SAVED, held));
      expect(left.sort()).toEqual(all.filter((piece) => !held.includes(piece)).sort());
    }),
  );
});

test.each([
  [
    ["ab", "c", ""],
    ["ab", "c"],
  ],
  [["ab", "bc"], ["abc"]],
  [
    ["ab", "cd", "e", "bc"],
    ["abcd", "e"],
  ],
])("edits of the pieces %j wait together as %j", (edits, groups) => {
  const found = grouped(edits.map((pieces) => [...pieces]));
  expect(found.map((pieces) => pieces.sort().join("")).sort()).toEqual(groups);
});
