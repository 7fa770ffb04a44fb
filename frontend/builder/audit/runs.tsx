/** Runs an audit or an impact comparison, shows its progress, and reruns it after a save. */
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Audit, AuditProjectReply, Impact, MeasureImpactReply } from "../../shared/openapi";
import { messageOf } from "../api";
import type { Draft } from "../draft/Draft";
import { same } from "../draft/same";
import { Button } from "../ui/buttons";
import { streamed } from "./stream";

export interface Run<T> {
  /** The latest result, which stays while it runs again. */
  value?: T;
  state: "running" | "done" | "stopped";
  share: number;
  error?: unknown;
  stop(): void;
  reload(): void;
}

const latestAudits = new WeakMap<Draft, { subject: object; audit: Audit }>();

export function useAudit(draft: Draft): Run<Audit> {
  // The page sorts out dismissed findings itself, so dismissing one starts nothing.
  const subject = useStable({ ...draft.saved.value, dismissedFindings: null });
  const path = `${draft.path}/audit`;
  const run = useRun(subject, async (signal, onProgress) => {
    const latest = latestAudits.get(draft);
    if (latest && same(latest.subject, subject) && !isBroughtBack(latest.audit, draft))
      return latest.audit;
    const { audit } = await streamed<AuditProjectReply>(path, {}, signal, onProgress);
    latestAudits.set(draft, { subject, audit });
    return audit;
  });
  const isStale = !!run.value && isBroughtBack(run.value, draft);
  useEffect(() => {
    if (isStale) run.reload();
  }, [isStale]);
  return run;
}

/** Whether a dismissal was undone. It may cover several findings, so a new audit is needed. */
function isBroughtBack(audit: Audit, draft: Draft): boolean {
  const ids = new Set(draft.saved.value.dismissedFindings?.map(({ id }) => id));
  return audit.dismissed.some(({ id }) => !ids.has(id));
}

export function useImpact(draft: Draft, recorded: boolean): Run<Impact> {
  const { savedChecks, dismissedFindings, costBlockId, ...priced } = draft.saved.value;
  const subject = useStable([priced, draft.summary.value.publishedVersion, recorded]);
  const path = `${draft.path}/impact`;
  return useRun(subject, async (signal, onProgress) => {
    return (await streamed<MeasureImpactReply>(path, { recorded }, signal, onProgress)).impact;
  });
}

/** The same object for as long as its content is the same. */
function useStable<T>(value: T): T {
  const kept = useRef(value);
  if (!same(kept.current, value)) kept.current = value;
  return kept.current;
}

function useRun<T>(
  subject: object,
  start: (signal: AbortSignal, onProgress: (share: number) => void) => Promise<T>,
): Run<T> {
  type Status = Pick<Run<T>, "value" | "state" | "share" | "error">;
  const [status, setStatus] = useState<Status>({ state: "running", share: 0 });
  const [round, setRound] = useState(0);
  const current = useRef<AbortController>(null);
  useEffect(() => {
    const run = new AbortController();
    const update = (change: (was: Status) => Status) => run.signal.aborted || setStatus(change);
    current.current = run;
    update(({ value }) => ({ value, state: "running", share: 0 }));
    // A long run learns on the way how much there is to do, but its bar must not go back.
    start(run.signal, (share) =>
      update((was) => ({ ...was, share: Math.max(was.share, Math.min(share, 0.97)) })),
    ).then(
      (value) => update(() => ({ value, state: "done", share: 1 })),
      (error) => update(() => ({ error, state: "stopped", share: 0 })),
    );
    return () => run.abort();
  }, [subject, round]);
  return {
    ...status,
    stop() {
      current.current?.abort();
      setStatus({ state: "stopped", share: 0 });
    },
    reload: () => setRound((count) => count + 1),
  };
}

interface RunningProps<T> {
  run: Run<T>;
  /** Such as "Auditing". */
  doing: string;
  children(value: T): ComponentChildren;
}

export function Running<T>({ run, doing, children }: RunningProps<T>) {
  if (run.state === "stopped") {
    return (
      <div class={`notice ${run.error ? "failed" : ""}`} role="alert">
        <p>{run.error ? messageOf(run.error) : `${doing} was cancelled.`}</p>
        <Button onClick={run.reload}>Start again</Button>
      </div>
    );
  }
  const isRunning = run.state === "running";
  return (
    <>
      {isRunning && (
        <div class="row audit-progress">
          <label>
            {doing}… <progress value={run.share} />
          </label>
          <Button look="quiet" onClick={run.stop}>
            Stop
          </Button>
        </div>
      )}
      {run.value !== undefined && (
        <div class="stack audit-result" aria-busy={isRunning} inert={isRunning}>
          {children(run.value)}
        </div>
      )}
    </>
  );
}
