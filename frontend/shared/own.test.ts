import { expect, test } from "vitest";
import { own } from "./own";

test.each(["constructor", "toString", "__proto__"])("%s is a key like any other", (key) => {
  expect(own({}, key)).toBeUndefined();
  expect(own(undefined, key)).toBeUndefined();
  expect(own(JSON.parse(`{"${key}": 5}`), key)).toBe(5);
});
