/** Runs Undo and Redo, and tells the user what they changed. */
import type { Draft } from "../draft/Draft";
import { listed } from "../text";
import { ask } from "../ui/dialogs";
import { toast } from "../ui/toasts";
import { ChangeList } from "./ChangeList";
import { changesBetween } from "./changes";

const WORDS = { undo: ["Undo", "Undid"], redo: ["Redo", "Redid"] };

/** Takes one step, after asking if that would undo someone else's work too. */
export function undoOrRedo(draft: Draft, direction: "undo" | "redo"): void {
  const [verb, done] = WORDS[direction];
  const run = () => {
    const before = draft.doc.value;
    draft[direction]();
    const subjects = changesBetween(before, draft.doc.value).map((change) => change.subject);
    if (subjects.length) toast(`${done} a change to ${listed(subjects)}.`);
  };
  const outcomes = draft.isShared ? draft.history.outcomes(direction, draft.doc.value) : undefined;
  if (!outcomes?.hasClashes) {
    run();
    return;
  }
  ask(`${verb} someone else's work too?`, {
    initial: {},
    action: `${verb} theirs too`,
    isDangerous: true,
    onSubmit: run,
    children: () => (
      <>
        <p>Someone else has since changed the same thing. This is what would happen:</p>
        <ChangeList changes={changesBetween(draft.doc.value, outcomes.mine)} />
      </>
    ),
  });
}
