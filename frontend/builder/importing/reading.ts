/** Sends a spreadsheet to the server for a trial import, and applies the result to the draft. */
import type { ImportTableReply, StageProgress } from "../../shared/openapi";
import { api, session } from "../api";
import type { Draft } from "../draft/Draft";
import { blocksOf } from "../draft/queries";
import { blockOf } from "../draft/stored";
import type { Option, Table, Variable, With } from "../draft/types";
import { postForProgress, replyAfterProgress } from "../progress";

export type Answers = Record<string, string>;

export type Report = With<
  ImportTableReply,
  { block: Table; options: Option[]; variables: Variable[] }
>;

interface Job {
  file: Blob;
  /** The table to fill, or the name of the one to make. */
  into: Table | string;
  answers: Answers;
  signal: AbortSignal;
  onProgress(progress: StageProgress): void;
}

export async function readFile(draft: Draft, job: Job): Promise<Report> {
  await draft.save();
  if (draft.status.value.is !== "saved")
    throw new Error("Some of your edits are not saved yet. Mend or undo them, then import.");
  const query = new URLSearchParams({ dryRun: "true" });
  for (const [id, answer] of Object.entries(job.answers)) query.set(`answer.${id}`, answer);
  if (typeof job.into === "string") query.set("name", job.into);
  const table = typeof job.into === "string" ? "" : `/${encodeURIComponent(job.into.id)}`;
  session.value = await api("GET", "/session"); // its token may have changed in another tab
  const path = `${draft.path}/pricing-blocks${table}/import?${query}`;
  const response = await postForProgress(path, job.file, job.signal).catch(() => {
    throw new Error("The file could not be sent. If it has been changed since, choose it again.");
  });
  const report = await replyAfterProgress<Report, StageProgress>(response, job.onProgress);
  if (report) return report;
  throw new Error("The server stopped answering. Nothing was changed.");
}

/** Applies an import as one edit, for one Undo. Of a table that exists, only the rows change. */
export function apply(draft: Draft, { block, options, variables }: Report): void {
  draft.edit((doc) => {
    for (const option of options) {
      const known = doc.optionBlocks.find(({ id }) => id === option.id);
      const isNew = (value: string) => !known?.variants.some((it) => it.value === value);
      if (known) known.variants.push(...option.variants.filter(({ value }) => isNew(value)));
      else doc.optionBlocks.push(option);
    }
    const table = doc.pricingBlocks.find(({ id }) => id === block.id);
    if (table?.type === "price-table") table.tableRows = block.tableRows;
    else {
      doc.pricingBlocks.push(...variables);
      doc.pricingBlocks.push(blockOf(block, blocksOf(doc, "variable")));
    }
  });
}
