import { expect, test } from "vitest";
import { option, project, rule, variable } from "../../testing/documents";
import { describeRule } from "./describe";

const DOC = project([
  variable("Width"),
  variable("Gift", { variableType: "boolean" }),
  option("Drive", [{ value: "manual", label: "By hand" }, "motor"]),
]);

test.each([
  ["When Width is over 2000, hide Drive", rule("width > 2000", "hide", "drive")],
  [
    "When Gift is Yes or Width is under 5, grey out By hand and motor",
    rule("gift == 1 || width < 5", "disable", "drive", ["manual", "motor"]),
  ],
  ["When Drive is not By hand, refuse the order", rule('@drive != "manual"', "forbid", "drive")],
  ["When width * 2 > 9, price on request", rule("width * 2 > 9", "on-request")],
  ["When …, hide", rule("", "hide")],
])("%s", (sentence, described) => {
  expect(describeRule(DOC, described)).toBe(sentence);
});

test("a number that cannot be read is left out, as a missing one is", () => {
  const mistyped = rule("width > 1", "forbid");
  mistyped.when[2] = { type: "number", value: "?15x0" };
  expect(describeRule(DOC, mistyped)).toBe("When Width is over …, refuse the order");
});
