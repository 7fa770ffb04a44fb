import { expect, test } from "vitest";
import { base, flat, option, project, tokens } from "../../testing/documents";
import { join } from "./joining";

const priced = (amount, fee = 20) => project([base(amount), flat("Fee", fee)]);

test("edits of different values are joined", () => {
  expect(join({ base: priced(100), mine: priced(150), sent: [] }, priced(100, 25))).toEqual({
    mine: priced(150, 25),
    theirs: priced(150, 25),
    hasClashes: false,
    hasOthersEdits: true,
  });
});

test("a clash has two outcomes, which differ in nothing else", () => {
  const mine = { ...priced(150), name: "Desk" };
  expect(join({ base: priced(100), mine, sent: [] }, priced(70, 25))).toEqual({
    mine: { ...priced(150, 25), name: "Desk" },
    theirs: { ...priced(70, 25), name: "Desk" },
    hasClashes: true,
    hasOthersEdits: true,
  });
});

test.each([
  // Unanswered saves, the amount on screen, the amount stored, and whether that is someone else's.
  [[200], 300, 100, false],
  [[200], 300, 200, false],
  [[200], 100, 200, false],
  [[200, 250], 300, 200, false],
  [[200, 250], 300, 250, false],
  [[200], 300, 70, true],
  [[], 300, 200, true],
])(
  "after saves of %j, with %i on screen and %i stored, a clash: %s",
  (sent, mine, stored, isOthers) => {
    const unsaved = { base: priced(100), mine: priced(mine), sent: sent.map((it) => priced(it)) };
    expect(join(unsaved, priced(stored))).toMatchObject({
      mine: priced(mine),
      hasClashes: isOthers,
      hasOthersEdits: isOthers,
    });
  },
);

test("an unanswered save is recognised beside someone else's later edit", () => {
  const unsaved = { base: priced(100), mine: priced(300), sent: [priced(200)] };
  expect(join(unsaved, priced(200, 25))).toMatchObject({
    mine: priced(300, 25),
    hasClashes: false,
    hasOthersEdits: true,
  });
});

test("of two unanswered saves that both arrived, the later is the one to go on from", () => {
  const sent = [priced(200), priced(200, 25)];
  expect(join({ base: priced(100), mine: priced(200, 30), sent }, priced(200, 25))).toMatchObject({
    mine: priced(200, 30),
    hasClashes: false,
    hasOthersEdits: false,
  });
});

const withFormula = (formulaTokens) =>
  project([base(100), option("Wood", ["oak"])], { formulaTokens });

test.each(["@base * 3", "@Base"])(
  "a formula sent as text is recognised in its tokens, and %s follows it",
  (then) => {
    const [known, sent, mine] = [tokens("@base"), "@base*2", then].map(withFormula);
    expect(join({ base: known, mine, sent: [sent] }, withFormula(tokens("@base * 2")))).toEqual({
      mine,
      theirs: mine,
      hasClashes: false,
      hasOthersEdits: false,
    });
  },
);

test("another formula than the one that was sent is someone else's", () => {
  const [known, sent, mine] = [tokens("@base"), "@base * 2", "@base * 3"].map(withFormula);
  const joined = join({ base: known, mine, sent: [sent] }, withFormula(tokens("@base * 20")));
  expect(joined.hasClashes).toBe(true);
});

test("what the server fills in by itself is nobody's edit", () => {
  const stored = project([base(100, { baseCurrency: "USD", description: null })]);
  const known = project([base(100)]);
  expect(join({ base: known, mine: known, sent: [] }, stored).hasOthersEdits).toBe(false);
});
