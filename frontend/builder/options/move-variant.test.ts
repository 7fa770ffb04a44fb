import { expect, test } from "vitest";
import { option, project } from "../../testing/documents";
import { draftOf } from "../../testing/editing";
import { moveVariant } from "./move-variant";

test.each([
  [{}, 0, 1, "bac", "a"],
  [{}, 1, 0, "bac", "a"],
  [{}, 1, 2, "acb", undefined],
  [{ defaultValue: "c" }, 0, 1, "bac", "c"],
  [{ required: true }, 0, 1, "bac", undefined],
  [{ type: "checkbox" }, 0, 1, "bac", undefined],
])(
  "with %j, moving choice %i to %i gives %s and the default %s",
  (fields, from, to, order, start) => {
    const wood = option("Wood", [..."abc"], fields);
    const draft = draftOf(project([wood]));
    moveVariant(draft, wood, from, to);
    const { variants, defaultValue } = draft.part("wood");
    expect([variants.map(({ value }) => value).join(""), defaultValue]).toEqual([order, start]);
  },
);
