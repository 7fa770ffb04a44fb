import { expect, test } from "vitest";
import { numberList, partOf, project, table, variable } from "../../testing/documents";
import { diff } from "./patch";
import { documentOf, toStored } from "./stored";

const grid = table("Grid", ["@wood", "width", "drop"], [["oak", 600, 1000, 10]]);

function sized(widthKey, dropKey) {
  const sizes = [
    variable("Width", { variableKey: widthKey }),
    variable("Drop", { variableKey: dropKey }),
  ];
  return project([...sizes, grid]);
}

function sentColumns(doc) {
  return toStored(doc).pricingBlocks.at(-1).tableColumns;
}

test("a column is sent with its variable's key, and comes back with its id", () => {
  const doc = sized("w", "d");
  expect(sentColumns(doc)).toEqual([
    { id: "c0", type: "option-ref", optionBlockId: "wood" },
    { id: "c1", type: "variable-ref", variableKey: "w" },
    { id: "c2", type: "variable-ref", variableKey: "d" },
  ]);
  expect(documentOf({ ...doc, ...toStored(doc), revision: "7" })).toEqual(doc);
});

test.each(["drop", "DROP", "2 wide"])(
  "a column keeps its variable while the key is %j, through a backup too",
  (mistake) => {
    const restored = documentOf(JSON.parse(JSON.stringify(sized(mistake, "drop"))));
    partOf(restored, "width").variableKey = "across";
    expect(sentColumns(restored).map((it) => it.variableKey)).toEqual([
      undefined,
      "across",
      "drop",
    ]);
  },
);

test("a field that was unset is removed from what is stored", () => {
  const stored = { ...project(), imageUrl: "/a.png", revision: "7" };
  const sent = { ...stored, ...toStored({ ...project(), imageUrl: null }) };
  expect(diff(stored, sent)).toEqual([{ op: "remove", path: "/imageUrl" }]);
});

test("a listed number's former value is not sent", () => {
  const sides = numberList("Sides", [], {
    variableOptions: [{ value: "3", label: "A", was: "2" }],
  });
  const [sent] = toStored(project([sides])).pricingBlocks;
  expect(sent.variableOptions).toEqual([{ value: "3", label: "A" }]);
});
