import { Check, CloudOff, LoaderCircle, TriangleAlert } from "lucide-preact";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import type { Problem } from "../draft/problems";
import { findBlock } from "../draft/queries";
import type { Doc } from "../draft/types";
import { go } from "../router";
import { listed } from "../text";
import { Button } from "../ui/buttons";
import { closeDialog, openDialog } from "../ui/dialogs";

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

function placeName(doc: Doc, field = "", partId?: string): string {
  return findBlock(doc, partId)?.name || (FIELD_NAMES[field] ?? "Settings");
}

/** The field that decides which page a problem is on. Some settings have pages of their own. */
function homeOf({ field, path }: Problem): string {
  return field === "settings" ? (/^\w*/.exec(path)?.[0] ?? "") : field;
}

export function SaveStatus() {
  const draft = useDraft();
  const { is } = draft.status.value;
  return (
    <span class="save-status" role="status" data-state={is}>
      {is === "saved" && (
        <>
          <Check size={14} /> Saved
        </>
      )}
      {is === "saving" && (
        <>
          <LoaderCircle size={14} /> Saving…
        </>
      )}
      {(is === "failing" || is === "conflict") && (
        <>
          <CloudOff size={14} /> Waiting to save
        </>
      )}
      {is === "refused" && (
        <button type="button" class="link" onClick={() => showProblems(draft)}>
          <TriangleAlert size={14} /> Unfinished
        </button>
      )}
    </span>
  );
}

export function showProblems(draft: Draft): void {
  const visit = (problem: Problem) => {
    const { partId } = problem;
    closeDialog();
    const tab = (FIELD_NAMES[homeOf(problem)] ?? "settings").toLowerCase();
    go(`${draft.path}/${tab}${partId ? `/${encodeURIComponent(partId)}` : ""}`);
  };
  const discard = () => {
    closeDialog();
    draft.discardUnsaved();
  };
  const content = (
    <div class="stack">
      <p>They stay in this browser, and are saved as soon as they are mended.</p>
      <ul class="rows">
        {draft.problems.value.slice(0, 20).map((problem, index) => (
          <li key={index}>
            <div class="grow">
              <strong>{placeName(problem.tried, homeOf(problem), problem.partId)}</strong>
              <p class="hint">
                {problem.message.replace(/There is no variable "_.*/, "A slot is still empty.")}
              </p>
            </div>
            <Button onClick={() => visit(problem)}>Show</Button>
          </li>
        ))}
      </ul>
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
        <Button onClick={() => draft.discardUnsaved()}>Discard my change</Button>
      </div>
    );
  }
  if (status.is !== "conflict") return null;
  const names = new Set(
    status.clashes.map(([field, id]) => placeName(draft.saved.value, field, id)),
  );
  return (
    <div class="notice warning pinned" role="alert">
      <p>
        Someone else changed {listed([...names])} at the same time as you. Whose change should stay?
        All other edits are kept either way.
      </p>
      <Button onClick={() => draft.resolveConflict("theirs")}>Use theirs</Button>
      <Button onClick={() => draft.resolveConflict("mine")}>Keep mine</Button>
    </div>
  );
}
