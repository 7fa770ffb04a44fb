/** Lists what an audit found, with buttons to show, edit or dismiss each finding. */
import { CircleCheck } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Audit, Finding } from "../../shared/openapi";
import { useDraft } from "../draft/context";
import { kindOf } from "../draft/kinds";
import { findBlock } from "../draft/queries";
import type { Doc } from "../draft/types";
import { Link } from "../router";
import { cellQuery } from "../tables/cell-link";
import { counted } from "../text";
import { Button } from "../ui/buttons";
import { toast } from "../ui/toasts";
import { ShowExample } from "./examples";

const KINDS: Record<string, [title: string, look: string]> = {
  fails: ["No price", "failed"],
  "table-hole": ["Missing from a table", "failed"],
  "table-keys": ["Wrong table column", "failed"],
  "hidden-price": ["Price hidden by a rule", "failed"],
  "below-cost": ["Below cost", "failed"],
  "zero-price": ["Free", "changed"],
  outlier: ["Out of line", "changed"],
  "larger-costs-less": ["Larger costs less", "changed"],
  "dead-option": ["Cannot be chosen", ""],
  "unused-block": ["Not used", ""],
};

const SHOWN_AT_FIRST = 50;
const MANY = 5;

/** Splits findings into open and dismissed, by the document on screen, which may be newer. */
export function sortFindings(audit: Audit, doc: Doc): { open: Finding[]; dismissed: Finding[] } {
  const ids = new Set(doc.dismissedFindings?.map(({ id }) => id));
  const all = [...audit.findings, ...audit.dismissed];
  return {
    open: all.filter(({ id }) => !ids.has(id)),
    dismissed: all.filter(({ id }) => ids.has(id)),
  };
}

export function AllClear({ children }: { children: ComponentChildren }) {
  return (
    <p class="row all-clear">
      <CircleCheck size={18} />
      {children}
    </p>
  );
}

export function NoFindings({ audit, dismissed }: { audit: Audit; dismissed: number }) {
  const where = audit.exhaustive ? "" : " in the sample that was tried";
  const aside = dismissed ? `, apart from ${dismissed} dismissed` : "";
  return <AllClear>{`No findings${where}${aside}.`}</AllClear>;
}

interface ListProps {
  findings: Finding[];
  actions?(finding: Finding): ComponentChildren;
}

export function FindingList({ findings, actions }: ListProps) {
  return (
    <ul class="audit-list">
      {findings.map((finding) => {
        const [title, look] = KINDS[finding.code] ?? [finding.code, ""];
        return (
          <li key={finding.id}>
            <div>
              <span class={`badge ${look}`}>{title}</span>
              <p>{finding.message}</p>
            </div>
            <div class="actions">
              <ShowExample
                example={finding.suspect}
                blockIds={finding.blockIds}
                isCell={!!finding.cell}
              />
              {actions?.(finding)}
            </div>
          </li>
        );
      })}
    </ul>
  );
}

export function Findings({ audit }: { audit: Audit }) {
  const draft = useDraft();
  const { open, dismissed } = sortFindings(audit, draft.doc.value);
  const [isWhole, setWhole] = useState(false);
  const setDismissed = (findings: Finding[], isDismissed: boolean) => {
    const notes = new Map(findings.map(({ id, message }) => [id, message.slice(0, 1000)]));
    draft.edit((doc) => {
      const all = doc.dismissedFindings?.filter(({ id }) => !notes.has(id)) ?? [];
      if (isDismissed) for (const [id, note] of notes) all.push({ id, note });
      doc.dismissedFindings = all.length ? all : undefined;
    });
    if (isDismissed) toast("Dismissed. It will not come up again, but a new cause will.");
  };
  const shown = isWhole ? open : open.slice(0, SHOWN_AT_FIRST);
  return (
    <>
      {open.length ? (
        <FindingList
          findings={shown}
          actions={(finding) => (
            <>
              <Link class="button" href={draft.path + placeOf(draft.doc.value, finding)}>
                Edit
              </Link>
              <Button look="quiet" onClick={() => setDismissed([finding], true)}>
                Dismiss
              </Button>
            </>
          )}
        />
      ) : (
        <NoFindings audit={audit} dismissed={dismissed.length} />
      )}
      {open.length > MANY && (
        <div class="actions">
          {shown.length < open.length ? (
            <Button onClick={() => setWhole(true)}>List all {open.length} findings</Button>
          ) : (
            <Button look="quiet" onClick={() => setDismissed(open, true)}>
              These are all meant
            </Button>
          )}
        </div>
      )}
      {dismissed.length > 0 && (
        <details>
          <summary>{counted(dismissed.length, "dismissed finding")}</summary>
          <FindingList
            findings={dismissed}
            actions={(finding) => (
              <Button look="quiet" onClick={() => setDismissed([finding], false)}>
                Bring back
              </Button>
            )}
          />
        </details>
      )}
    </>
  );
}

/** The path of the page where a finding is fixed. */
function placeOf(doc: Doc, { code, blockIds, cell }: Finding): string {
  if (code === "dead-option" || code === "hidden-price") return "/rules";
  if (cell) return `/prices/${encodeURIComponent(cell.blockId)}${cellQuery(cell)}`;
  const block = findBlock(doc, blockIds[0]);
  const isInput = !block || !kindOf(block).isAmount;
  return isInput && code !== "unused-block"
    ? "/formula"
    : `/prices/${encodeURIComponent(block?.id ?? "")}`;
}
