import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { base, flat, project, table } from "../../testing/documents";
import { History } from "./History";

const priced = (amount, fee = 20) => project([base(amount), flat("Fee", fee)]);

test.each([
  ["one topic, typed quickly", "amount", "amount", 999, 1],
  ["one topic, after a pause", "amount", "amount", 1000, 2],
  ["two topics", "amount", "name", 0, 2],
  ["no topic", undefined, undefined, 0, 2],
])("two edits of %s", (_, first, second, pause, undoneTo) => {
  const history = new History();
  const clock = vi.spyOn(performance, "now").mockReturnValue(5000);
  history.record(priced(1), priced(2), first);
  clock.mockReturnValue(5000 + pause);
  history.record(priced(2), priced(3), second);
  expect(history.undo(priced(3))).toEqual(priced(undoneTo));
});

test("undo and redo leave what someone else changed meanwhile", () => {
  const history = new History();
  history.record(priced(1), priced(2));
  expect(history.outcomes("undo", priced(2, 25)).hasClashes).toBe(false);
  expect(history.undo(priced(2, 25))).toEqual(priced(1, 25));
  expect(history.redo(priced(1, 30))).toEqual(priced(2, 30));
});

test("undo leaves what someone else changed between two keystrokes", () => {
  const history = new History();
  vi.spyOn(performance, "now").mockReturnValue(5000);
  history.record(priced(1), priced(2), "amount");
  history.record(priced(2, 25), priced(3, 25), "amount");
  expect(history.undo(priced(3, 25))).toEqual(priced(1, 25));
});

test("an undo that would take someone else's change along is a clash", () => {
  const history = new History();
  history.record(priced(1), priced(2));
  expect(history.outcomes("undo", priced(7))).toMatchObject({
    hasClashes: true,
    mine: priced(1),
    theirs: priced(7),
  });
});

test("a new edit leaves nothing to redo", () => {
  const history = new History();
  history.record(priced(1), priced(2));
  history.record(history.undo(priced(2)), priced(3));
  expect(history.outcomes("redo", priced(3))).toBeUndefined();
  expect(history.redo(priced(3))).toEqual(priced(3));
});

test("the last 200 steps are kept", () => {
  const history = new History();
  for (let step = 0; step < 205; step += 1) history.record(priced(step), priced(step + 1));
  let doc = priced(205);
  for (let step = 0; step < 205; step += 1) doc = history.undo(doc);
  expect(doc).toEqual(priced(5));
});

test("undo goes back through any edits exactly, and redo goes forward again", async () => {
  const cell = fc.tuple(
    fc.constantFrom(600, 900),
    fc.constantFrom(1, 2),
    fc.constantFrom(5, 7, null),
  );
  const grid = fc
    .dictionary(fc.constantFrom("a", "b", "c"), cell)
    .map((rows) => table("Grid", ["width", "drop"], rows));
  const docs = fc
    .tuple(fc.nat(2), grid)
    .chain(([amount, rows]) => fc.shuffledSubarray([base(amount), flat("Fee", 20), rows]))
    .map((parts) => project(parts));
  await fc.assert(
    fc.property(fc.array(docs, { minLength: 2, maxLength: 5 }), (states) => {
      const history = new History();
      for (let at = 1; at < states.length; at += 1) history.record(states[at - 1], states[at]);
      let doc = structuredClone(states.at(-1));
      for (const earlier of states.slice(0, -1).reverse()) {
        doc = history.undo(doc);
        expect(doc).toEqual(earlier);
      }
      for (const later of states.slice(1)) {
        doc = history.redo(doc);
        expect(doc).toEqual(later);
      }
    }),
  );
});
