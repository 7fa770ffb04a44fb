/** Asks whose change should stay when two people changed the same value. */
import { useDraft } from "../draft/context";
import type { Conflict } from "../draft/Draft";
import { findBlock } from "../draft/queries";
import { listed } from "../text";
import { Button } from "../ui/buttons";
import { type Change, changesBetween, type Difference } from "./changes";

const MOST_PRICES = 200;

/** Shows each value as each of the two has it. */
export function ConflictAlert({ conflict }: { conflict: Conflict }) {
  const draft = useDraft();
  const { theirs, mine } = conflict.outcomes();
  const changes = changesBetween(theirs, mine, MOST_PRICES).map((change) => ({
    ...change,
    // Either side may have renamed it, and both know it by the name that it had.
    subject: findBlock(draft.saved.value, change.id)?.name ?? change.subject,
  }));
  const names = listed(changes.map(({ subject }) => subject)) || "this project";
  const when = conflict.isRecovered
    ? "after you, while your change was still unsaved"
    : "at the same time as you";
  return (
    <div class="notice warning pinned conflict" role="alert">
      <p>
        Someone else changed {names} {when}. Whose change should stay? All other edits are kept
        either way.
      </p>
      <table hidden={!changes.length}>
        <thead>
          <tr>
            <th scope="col">What</th>
            <th scope="col">Theirs</th>
            <th scope="col">Mine</th>
          </tr>
        </thead>
        <tbody>
          {changes.flatMap(linesOf).map(({ name, was, is }, index) => (
            <tr key={index}>
              <th scope="row">{name}</th>
              <td>{was}</td>
              <td>{is}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Button onClick={() => draft.resolveConflict("theirs")}>Use theirs</Button>
      <Button onClick={() => draft.resolveConflict("mine")}>Keep mine</Button>
    </div>
  );
}

function linesOf({ kind, subject, details }: Change): Difference[] {
  if (kind === "Added") return [{ name: subject, was: "Deleted", is: "Kept, and changed" }];
  if (kind === "Removed") return [{ name: subject, was: "Kept, and changed", is: "Deleted" }];
  return details.map((detail) =>
    typeof detail === "string"
      ? { name: `${subject}: ${detail}`, was: "", is: "" }
      : { ...detail, name: detail.name ? `${subject}: ${detail.name}` : subject },
  );
}
