/** The summary of the audit and the impact that the Publish dialog shows. */
import type { Audit } from "../../shared/openapi";
import type { Draft } from "../draft/Draft";
import { go } from "../router";
import { counted } from "../text";
import { closeDialog } from "../ui/dialogs";
import { CheckResults } from "./Checks";
import { AllClear, FindingList, NoFindings, sortFindings } from "./Findings";
import { ImpactOfDraft } from "./Impact";
import { Running, useAudit } from "./runs";

const MOST_SHOWN = 3;

/** The audit, the saved checks and the impact in brief. None of them stops a publish. */
export function PublishReview({ draft }: { draft: Draft }) {
  const run = useAudit(draft);
  return (
    <>
      <Running run={run} doing="Auditing">
        {(audit) => (
          <>
            <Findings draft={draft} audit={audit} />
            <Checks audit={audit} />
          </>
        )}
      </Running>
      <section class="review" aria-label="Impact">
        <h3>Impact</h3>
        {draft.summary.value.publishedVersion ? (
          <ImpactOfDraft draft={draft} most={2} />
        ) : (
          <p class="hint">Nothing is on sale yet, so no price changes.</p>
        )}
      </section>
    </>
  );
}

function Findings({ draft, audit }: { draft: Draft; audit: Audit }) {
  const { open, dismissed } = sortFindings(audit, draft.doc.value);
  const openPage = () => {
    closeDialog();
    go(`${draft.path}/audit`);
  };
  return (
    <section class="review" aria-label="Audit">
      <h3>Audit</h3>
      {open.length ? (
        <FindingList findings={open.slice(0, MOST_SHOWN)} />
      ) : (
        <NoFindings audit={audit} dismissed={dismissed.length} />
      )}
      <p class="hint">
        {open.length > 0 &&
          dismissed.length > 0 &&
          `${counted(dismissed.length, "dismissed finding")} not shown. `}
        {audit.coverage}{" "}
        <button type="button" class="audit-link" onClick={openPage}>
          {open.length > MOST_SHOWN ? `See all ${open.length} findings` : "Open the audit"}
        </button>
      </p>
    </section>
  );
}

function Checks({ audit: { checks } }: { audit: Audit }) {
  const failed = checks.filter((check) => !check.passed);
  return (
    <section class="review" aria-label="Saved checks">
      <h3>Saved checks</h3>
      {failed.length > 0 && <CheckResults checks={failed} />}
      {checks.length > failed.length && (
        <AllClear>{counted(checks.length - failed.length, "check")} passed.</AllClear>
      )}
      {!checks.length && <p class="hint">None. The pin above the preview saves one.</p>}
    </section>
  );
}
