/** The dialog that imports a spreadsheet into a new or an existing price table. */
import { FileSpreadsheet } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Fault, StageProgress } from "../../shared/openapi";
import { ApiError, messageOf } from "../api";
import type { Draft } from "../draft/Draft";
import type { Table } from "../draft/types";
import { go } from "../router";
import { counted, unused } from "../text";
import { Button } from "../ui/buttons";
import { closeDialog, openDialog } from "../ui/dialogs";
import { toast } from "../ui/toasts";
import { FilePicker, PASTED, useFileDrop } from "./FilePicker";
import { PriceChanges } from "./PriceChanges";
import { Decisions, Refusal } from "./Questions";
import { ReadingSummary } from "./ReadingSummary";
import { type Answers, apply, type Report, readFile } from "./reading";

interface Props {
  draft: Draft;
  /** The table to fill. With none, the file makes a new one. */
  table?: Table;
  first?: File;
}

type Outcome = { report: Report } | { faults: Fault[] };

/** The starting answers. A file for one fabric is seldom meant to remove the others. */
const AT_FIRST: Answers = { others: "keep" };

/** What each stage is called, and where on the bar it starts and ends. */
const STAGES: Record<string, [words: string, from: number, to: number]> = {
  sending: ["Sending the file", 0, 0],
  reading: ["Reading the file", 0.05, 0.4],
  arranging: ["Finding the prices", 0.4, 0.55],
  checking: ["Checking every cell", 0.55, 0.7],
  pricing: ["Making the rows", 0.7, 0.8],
  compiling: ["Checking the table", 0.8, 0.8],
  comparing: ["Comparing the prices", 0.92, 0.92],
};

export function askToImport(draft: Draft, table?: Table, first?: File): void {
  openDialog({
    title: table ? `Import prices into ${table.name}` : "Make a table from a file",
    isWide: true,
    content: <Import draft={draft} table={table} first={first} />,
  });
}

function Import({ draft, table, first }: Props) {
  const [{ file, answers }, setJob] = useState({ file: first, answers: AT_FIRST });
  const [progress, setProgress] = useState<StageProgress | null>(null);
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const pick = (picked?: File) => {
    setOutcome(null);
    setJob({ file: picked, answers: AT_FIRST });
  };
  const answer = (more: Answers) => setJob({ file, answers: { ...answers, ...more } });
  useFileDrop(pick);

  useEffect(() => {
    if (!file) return setProgress(null);
    const stop = new AbortController();
    const { signal } = stop;
    const finish = (found: Outcome) => {
      if (signal.aborted) return;
      setOutcome(found);
      setProgress(null);
    };
    setProgress({ stage: "sending", done: "0" });
    const onProgress = (now: StageProgress) => signal.aborted || setProgress(now);
    const into = table ?? nameFor(draft, file);
    readFile(draft, { file, into, answers, signal, onProgress }).then(
      (report) => finish({ report }),
      (error) => finish({ faults: faultsOf(error) }),
    );
    return () => stop.abort();
  }, [file, answers]);

  const report = outcome && "report" in outcome ? outcome.report : null;
  const accept = () => {
    if (!report) return;
    apply(draft, report);
    closeDialog();
    go(`${draft.path}/prices/${report.block.id}`);
    toast(`Imported ${counted(report.block.tableRows.length, "row")}. Undo takes it back.`);
  };
  return (
    <div class="stack importing" aria-busy={!!progress}>
      {file ? (
        <div class="row import-file">
          <FileSpreadsheet size={18} />
          <strong class="grow clipped">{file.name}</strong>
          <Button look="quiet" onClick={() => pick()}>
            Use another
          </Button>
        </div>
      ) : (
        <FilePicker onFile={pick} />
      )}
      {progress && <Bar {...progress} />}
      {outcome && "faults" in outcome && (
        <Refusal faults={outcome.faults} answers={answers} onAnswer={answer} />
      )}
      {report && (
        <>
          <ReadingSummary report={report} isNew={!table} />
          <Decisions decisions={report.decisions} answers={answers} onAnswer={answer} />
          <PriceChanges changes={report.changes} settings={draft.doc.value.settings} />
        </>
      )}
      <div class="actions">
        <Button onClick={closeDialog}>Cancel</Button>
        <Button look="primary" disabled={!report || !!progress} onClick={accept}>
          {table ? "Apply" : "Add table"}
        </Button>
      </div>
    </div>
  );
}

function Bar({ stage, done }: StageProgress) {
  const [words, from, to] = STAGES[stage] ?? ["Working", 0, 0];
  return (
    <label class="import-progress">
      <span class="hint">{words}…</span>
      <progress value={from + (to - from) * Number(done)} />
    </label>
  );
}

function nameFor(draft: Draft, file: File): string {
  const stem = file.name === PASTED ? "" : file.name.replace(/\.\w+$/, "").replace(/[_\s]+/g, " ");
  const taken = draft.doc.value.pricingBlocks.map(({ name }) => name);
  return unused(stem.trim().slice(0, 80) || "Prices", " ", taken);
}

function faultsOf(error: unknown): Fault[] {
  const details = error instanceof ApiError ? error.details : [];
  return details.length ? details : [{ code: "failed", path: "", message: messageOf(error) }];
}
