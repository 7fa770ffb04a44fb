import { expect, test } from "vitest";
import { base, flat, option, project, tokens, variable } from "../../testing/documents";
import { print } from "./print";

const DOC = project([base(1), variable("Width", { variableKey: "w" }), option("Wood", ["oak"])]);

test.each([
  ["", ""],
  ["@base+width*2", "@Base + w * 2"],
  ["@width", "@Width"],
  ["MAX ( ( 1+2 ) , 3 )", "MAX((1 + 2), 3)"],
  ["- 1 - - 2", "-1 - -2"],
  ["(1) - 2", "(1) - 2"],
  ['! HAS(@wood,"oak")', '!HAS(@Wood, "oak")'],
  ["@gone", "@{gone}"],
])("%j is printed as %j", (formula, text) => {
  expect(print(DOC, tokens(formula))).toBe(text);
});

test.each([
  ["Base price", "@Base_price"],
  ["Größe 2", "@Größe_2"],
  ["<b>Größe</b>", '@"<b>Größe</b>"'],
  ['6" \\ pipe', '@"6\\" \\\\ pipe"'],
])("a block called %j is mentioned as %s", (name, text) => {
  expect(print(project([base(1, { name })]), tokens("@base"))).toBe(text);
});

test("two prices of one name are mentioned by id, but an option may share a price's name", () => {
  const doc = project([
    base(1, { name: "a b" }),
    flat("A_B", 2),
    option("Wood", [], { name: "a b" }),
  ]);
  expect(print(doc, tokens("@base + @a_b + LEN(@wood)"))).toBe("@{base} + @{a_b} + LEN(@a_b)");
});

test("what was typed keeps its spacing and spelling", () => {
  const typed = [
    { type: "block", blockId: "width", spelling: "$key", space: " " },
    { type: "operator", value: "==", spelling: "=", space: "" },
    { type: "block", blockId: "base", spelling: "id", space: "\n", spaceAfter: " " },
  ];
  expect(print(DOC, typed)).toBe(" $w=\n@{base} ");
});

test("text that the server has not read is printed as it is", () => {
  expect([print(DOC, "@base +"), print(DOC, undefined)]).toEqual(["@base +", ""]);
});
