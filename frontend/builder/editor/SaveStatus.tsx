/** Shows whether the draft is saved and, if not, what is in the way. */
import { Check, CloudOff, LoaderCircle, TriangleAlert } from "lucide-preact";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { type Problem, pieceNamedBy } from "../draft/problems";
import { findBlock } from "../draft/queries";
import { go } from "../router";
import { Button } from "../ui/buttons";
import { closeDialog, openDialog } from "../ui/dialogs";
import { ChangeList } from "./ChangeList";
import { ConflictAlert } from "./ConflictAlert";
import { changesBetween } from "./changes";

const STATES = {
  saved: [Check, "Saved"],
  saving: [LoaderCircle, "Saving…"],
  failing: [CloudOff, "Waiting to save"],
  conflict: [CloudOff, "Waiting to save"],
  refused: [TriangleAlert, "Unfinished"],
} as const;

const FIELD_NAMES: Record<string, string> = {
  formulaTokens: "Formula",
  optionBlocks: "Options",
  pricingBlocks: "Prices",
  rules: "Rules",
  priceEntries: "Customers",
  priceSelection: "Customers",
  priceCodes: "Customers",
  allowedOrigins: "Sell",
  pricingPage: "Options",
  presets: "Options",
};

/** The page where a problem is fixed, which is that of the change that it holds up. */
function homeOf(problem: Problem): { name: string; path: string } {
  const named = pieceNamedBy(problem);
  const piece = problem.holds.includes(named) ? named : (problem.holds[0] ?? named);
  const [field = "", key = ""] = piece.split("/");
  // Some settings have pages of their own.
  const page = FIELD_NAMES[field === "settings" ? key : field] ?? "Settings";
  const partId = field === "settings" ? "" : key;
  return {
    name: findBlock(problem.tried, partId)?.name || page,
    path: page.toLowerCase() + (partId && `/${encodeURIComponent(partId)}`),
  };
}

export function SaveStatus() {
  const draft = useDraft();
  const { is } = draft.status.value;
  const [Icon, text] = STATES[is];
  const label = [<Icon key="icon" size={14} />, ` ${text}`];
  return (
    <span class="row save-status" role="status" data-state={is}>
      {is === "refused" ? (
        <button type="button" class="link" onClick={() => showProblems(draft)}>
          {label}
        </button>
      ) : (
        label
      )}
    </span>
  );
}

export function showProblems(draft: Draft): void {
  const visit = (problem: Problem) => {
    closeDialog();
    go(`${draft.path}/${homeOf(problem).path}`);
  };
  const discard = () => {
    closeDialog();
    draft.discardUnsaved(draft.problems.value.flatMap(({ holds }) => holds));
  };
  const content = (
    <div class="stack">
      <p>They stay in this browser, and are saved as soon as they are mended. All else is saved.</p>
      <ul class="rows">
        {draft.problems.value.slice(0, 20).map((problem, index) => (
          <li key={index}>
            <div class="grow">
              <strong>{homeOf(problem).name}</strong>
              <p class="hint">{problem.message}</p>
            </div>
            <Button onClick={() => visit(problem)}>Show</Button>
          </li>
        ))}
      </ul>
      <section class="review" aria-label="Not saved">
        <h3>What is waiting, and would be discarded</h3>
        <ChangeList changes={changesBetween(draft.saved.value, draft.doc.value)} />
      </section>
      <div class="actions">
        <Button onClick={discard}>Discard these changes</Button>
      </div>
    </div>
  );
  openDialog({ title: "Some changes cannot be saved yet", content });
}

/** What stops all saving: no connection, a price entry in the way, or someone else's edit. */
export function SaveAlert() {
  const draft = useDraft();
  const status = draft.status.value;
  if (status.is === "failing") {
    const isOffline = status.error.status === 0;
    return (
      <div class="notice warning pinned" role="alert">
        <p>
          {isOffline ? "The connection to the server is lost." : status.error.message} Your changes
          are kept in this browser, and are saved as soon as that is possible.
        </p>
      </div>
    );
  }
  const entry = draft.problems.value.find(({ field }) => field === "priceEntries");
  if (status.is === "refused" && entry) {
    return (
      <div class="notice warning pinned" role="alert">
        <p>{entry.message}</p>
        <Button onClick={() => draft.discardUnsaved(entry.holds)}>Discard my change</Button>
      </div>
    );
  }
  return status.is === "conflict" ? <ConflictAlert conflict={status} /> : null;
}
