import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { choicesInLink, linkTo, replaceAddress } from "./link";

const visit = (address) => vi.stubGlobal("location", new URL(address, "https://shop.example"));

/** {"variables":{"n":"2"}} in base64url. */
const ENCODED = "eyJ2YXJpYWJsZXMiOnsibiI6IjIifX0";

test.each([
  ["/desk", `/desk?cpq.desk=${ENCODED}`],
  ["/p?q=a%20b&flag#reviews", `/p?q=a%20b&flag&cpq.desk=${ENCODED}#reviews`],
  ["/p?cpq.desk=old&cpq.desk.2=other", `/p?cpq.desk.2=other&cpq.desk=${ENCODED}`],
])("a link from %s changes only its own parameter", (page, link) => {
  visit(page);
  expect(linkTo("cpq.desk", { variables: { n: "2" } })).toBe(`https://shop.example${link}`);
});

test.each([
  [`?cpq.desk=${ENCODED}`, { selections: {}, variables: { n: "2" } }],
  [`?cpq.shelf=${ENCODED}`, undefined],
  ["?cpq.desk=", undefined],
  ["?cpq.desk=eyJzZWxlY3", null], // cut off
  ["?cpq.desk=%%%", null],
  ["?cpq.desk=bnVsbA", null], // null
  ["?cpq.desk=WzFd", null], // [1]
])("%s holds the choices %j", (query, choices) => {
  visit(query);
  expect(choicesInLink("cpq.desk")).toEqual(choices);
});

test("any text survives a link, which needs no escaping", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: "binary" }), (note) => {
      const choices = { selections: { textSelections: { note } }, variables: {}, supplied: ["a"] };
      visit("/");
      const link = linkTo("cpq.desk", choices);
      expect(link).toMatch(/\?cpq\.desk=[\w-]+$/);
      visit(link);
      expect(choicesInLink("cpq.desk")).toEqual(choices);
    }),
  );
});

test("an address that the browser refuses is set later, with the choices of that moment", () => {
  const replaceState = vi.fn().mockImplementationOnce(() => {
    throw new Error("Too many changes.");
  });
  vi.stubGlobal("history", { state: "the shop's", replaceState });
  vi.useFakeTimers();
  replaceAddress(vi.fn().mockReturnValueOnce("?first").mockReturnValue("?latest"));
  vi.runAllTimers();
  vi.useRealTimers();
  expect(replaceState.mock.calls).toEqual([
    ["the shop's", "", "?first"],
    ["the shop's", "", "?latest"],
  ]);
});
