/** Lists the saved checks, which are prices that must not change, as passed or failed. */
import { CircleCheck, CircleX, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { CheckResult } from "../../shared/openapi";
import { useDraft } from "../draft/context";
import { Button, IconButton } from "../ui/buttons";
import { ShowExample } from "./examples";

interface ListProps {
  checks: CheckResult[];
  actions?(check: CheckResult): ComponentChildren;
}

export function CheckResults({ checks, actions }: ListProps) {
  return (
    <ul class="audit-list">
      {checks.map((check) => (
        <li key={check.id}>
          <div class={check.passed ? "check-passed" : "check-failed"}>
            {check.passed ? (
              <CircleCheck size={18} role="img" aria-label="Passed" />
            ) : (
              <CircleX size={18} role="img" aria-label="Failed" />
            )}
            <strong>{check.name}</strong>
            <p>{check.message}</p>
          </div>
          <div class="actions">
            {actions?.(check)}
            <ShowExample example={check.example} />
          </div>
        </li>
      ))}
    </ul>
  );
}

export function Checks({ checks }: { checks: CheckResult[] }) {
  const draft = useDraft();
  if (!checks.length) {
    return (
      <p class="hint">
        None yet. Set up a configuration in the preview, and press the pin above it.
      </p>
    );
  }
  const accept = ({ id, actual }: CheckResult) =>
    draft.edit((doc) => {
      const check = doc.savedChecks?.find((it) => it.id === id);
      if (check && actual !== null) check.gross = actual;
    });
  const remove = ({ id }: CheckResult) =>
    draft.edit((doc) => {
      const others = doc.savedChecks?.filter((it) => it.id !== id);
      doc.savedChecks = others?.length ? others : undefined;
    });
  return (
    <CheckResults
      checks={checks}
      actions={(check) => (
        <>
          {!check.passed && check.actual !== null && (
            <Button onClick={() => accept(check)}>Accept the new price</Button>
          )}
          <IconButton icon={Trash2} label={`Remove ${check.name}`} onClick={() => remove(check)} />
        </>
      )}
    />
  );
}
