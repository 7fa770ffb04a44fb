import { expect, test } from "vitest";
import { changedFields } from "./changed-fields";

test("only edited fields are sent, and an emptied one as null", () => {
  const stored = { name: "A", tags: ["x"], days: "30", isOn: true };
  const edited = { name: "A", tags: ["x"], isOn: false, note: "" };
  expect(changedFields(stored, edited)).toStrictEqual({ days: null, isOn: false, note: "" });
});
