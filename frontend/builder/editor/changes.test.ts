import { expect, test } from "vitest";
import { base, flat, group, option, project, rule, table, variable } from "../../testing/documents";
import { changesBetween } from "./changes";

function lines(before, after, most = undefined) {
  return changesBetween(before, after, most).flatMap(({ kind, subject, details }) =>
    details.length
      ? details.map(
          (it) => `${subject} | ${it.was ? `${it.name ?? ""}: ${it.was} → ${it.is}` : it}`,
        )
      : `${kind} ${subject}`,
  );
}

const KEYS = [variable("Width"), option("Wood", [{ value: "oak", label: "Oak" }]), group("Parts")];
const top = (rows) => table("Top", ["@wood", "width"], rows);

test.each([
  [[base(100)], [base(100)], []],
  [[base(100)], [flat("Fee", 1)], ["Added Fee", "Removed Base"]],
  [[base(100)], [base(150)], ["Base | Base price: 100 → 150"]],
  [
    [base(1)],
    [base(1, { enabled: false, groupId: "parts" })],
    ["Base | Enabled: yes → no", "Base | Group: none → Parts"],
  ],
  [[variable("Drop")], [variable("Drop", { variableMin: "0" })], ["Drop | Min: none → 0"]],
  [
    [option("Legs", ["steel", "iron"])],
    [option("Legs", [{ value: "steel", color: "grey" }, "brass"])],
    ["Legs | steel, Color: none → grey", "Legs | Added brass", "Legs | Removed iron"],
  ],
  [
    [option("Legs", ["a", "b"])],
    [option("Legs", ["b", "a"])],
    ["Legs | The choices are in a new order"],
  ],
  [[top({ a: ["oak", 600, 10] })], [top({ b: ["oak", 600, 10] })], []],
  [
    [
      top([
        ["oak", 600, 10],
        ["*", 900, 20],
      ]),
    ],
    [
      top([
        ["oak", 600, null],
        ["oak", 900, { priceLabel: "POA" }],
      ]),
    ],
    [
      "Top | Oak, Width 600: 10 → cannot be made",
      "Top | any Wood, Width 900: 20 → none",
      "Top | Oak, Width 900: none → POA",
    ],
  ],
  [
    [flat("Fee", 10)],
    [flat("Fee", { priceAdjustment: "10", periodPrices: { yearly: "8" } })],
    ["Fee | Price (yearly): none → 8"],
  ],
  [[], [rule("width > 1", "hide", "wood")], ["Added Rule: When Width is over 1, hide Wood"]],
  [
    [rule("width > 1", "hide", "wood")],
    [rule("width > 2", "hide", "wood")],
    [
      "Rule: When Width is over 2, hide Wood | : When Width is over 1, hide Wood → When Width is over 2, hide Wood",
    ],
  ],
])("a change of parts is described (%#)", (before, after, expected) => {
  expect(lines(project([...KEYS, ...before]), project([...KEYS, ...after]))).toEqual(expected);
});

test.each([
  [{ name: "Desk" }, "Product | Name: Test → Desk"],
  [{ imageUrl: "/a.png" }, "Product | Picture changed"],
  [{ settings: { taxRate: "20" } }, "Settings | Tax rate: none → 20"],
  [{ formula: "width * 2" }, "Formula | : empty → width * 2"],
  [{ savedChecks: [{ id: "a" }] }, "Audit | Saved checks: 0 → 1"],
  [{ pricingPage: {} }, "Pricing page | Turned on"],
  [{ presets: [{ name: "best", selections: {} }] }, "Added Preset: best"],
])("%j is described as %j", (fields, line) => {
  expect(lines(project(KEYS), project(KEYS, fields))).toEqual([line]);
});

test("a rename is no new formula, and a deleted block keeps its name in the old one", () => {
  const before = project([base(1), flat("Fee", 2)], { formula: "@base + @fee" });
  const renamed = project([base(1, { name: "List" }), flat("Fee", 2)], { formula: "@base + @fee" });
  expect(lines(before, renamed)).toEqual(["List | Name: Base → List"]);
  expect(lines(before, project([base(1)], { formula: "@base" }))).toEqual([
    "Formula | : @Base + @Fee → @Base",
    "Removed Fee",
  ]);
});

test("of many changed prices, the first are named and the rest counted", () => {
  const priced = (price) =>
    project([...KEYS, top([1, 2, 3].map((width) => ["oak", width, price]))]);
  expect(lines(priced(5), priced(6), 1)).toEqual([
    "Top | Oak, Width 1: 5 → 6",
    "Top | and 2 more prices",
  ]);
});

test("a unique price's cells are named by count and choice", () => {
  const priced = (two, other) =>
    project([
      ...KEYS,
      {
        ...group("Walls"),
        type: "unique-price",
        uniquePriceColumnOptionBlockId: "wood",
        uniquePriceCellPrices: { "2::oak": two },
        uniquePriceDefaultCellPrices: { oak: other },
      },
    ]);
  expect(lines(priced("20", "9"), priced("21", "8"))).toEqual([
    "Walls | Any other count, Oak: 9 → 8",
    "Walls | Count 2, Oak: 20 → 21",
  ]);
});
