/**
 * Reads the draft from the server and saves changes to it. The server's columns name a variable by
 * its key. The builder's name it by its id, as a key that is being typed may be anyone's.
 */
import type * as Api from "../../shared/openapi";
import { api } from "../api";
import { diff, patched } from "./patch";
import { blocksOf } from "./queries";
import type { Block, Column, Doc, Summary, Variable, WithDoc } from "./types";
import { FIELDS } from "./types";

export type Stored = Doc & Summary;

type StoredColumn = Column & { variableKey?: string };

export async function fetchStored(path: string): Promise<Stored> {
  return (await api<WithDoc<Api.ReadProjectReply>>("GET", `${path}?pictures=false`)).project;
}

export async function fetchSummary(path: string): Promise<Summary> {
  return (await api<Api.ReadProjectSummaryReply>("GET", `${path}/summary`)).project;
}

/** Sends how `doc` differs from `stored`, and returns what the server then holds. */
export async function saveChanges(path: string, stored: Stored, doc: Doc): Promise<Stored> {
  const sent = { ...stored, ...toStored(doc) };
  // A project that was deleted and made again may be at the same revision, with other rows.
  const guard = { op: "test", path: "/updatedAt", value: stored.updatedAt };
  const { project, patch } = await api<Api.PatchProjectReply>(
    "PATCH",
    path,
    [guard, ...diff(stored, sent)],
    { "If-Match": `"${stored.revision}"` },
  );
  return { ...patched(sent, patch), ...project };
}

export function documentOf(stored: Doc): Doc {
  const doc = fieldsOf(stored);
  const variables = blocksOf(doc, "variable");
  return { ...doc, pricingBlocks: doc.pricingBlocks.map((it) => blockOf(it, variables)) };
}

export function blockOf(stored: Block, variables: Variable[]): Block {
  return withColumns(stored, ({ variableKey, ...column }) => ({
    ...column,
    variableId: column.variableId ?? variables.find((it) => it.variableKey === variableKey)?.id,
  }));
}

export function toStored(doc: Doc): Doc {
  const keys = new Map(blocksOf(doc, "variable").map((it) => [it.id, it.variableKey]));
  const pricingBlocks = doc.pricingBlocks.map((block): Block => {
    if (block.type === "variable") {
      const variableOptions = block.variableOptions?.map(({ value, label }) => ({ value, label }));
      return { ...block, variableOptions };
    }
    return withColumns(block, ({ variableId = "", ...column }) => ({
      ...column,
      variableKey: keys.get(variableId) ?? variableId,
    }));
  });
  return { ...fieldsOf(doc), pricingBlocks };
}

/** Every field of the document, with those that are unset as undefined, and nothing else. */
function fieldsOf(doc: Doc): Doc {
  return Object.fromEntries(FIELDS.map((it) => [it, doc[it] ?? undefined])) as unknown as Doc;
}

function withColumns(block: Block, change: (column: StoredColumn) => StoredColumn): Block {
  if (block.type !== "price-table") return block;
  const tableColumns = block.tableColumns.map((it) =>
    it.type === "variable-ref" ? change(it) : it,
  );
  return { ...block, tableColumns };
}
