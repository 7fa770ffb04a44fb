/** Keeps unsaved edits in the browser, so that a reload or a lost connection costs nothing. */
import { same } from "./merge";
import { type Doc, FIELDS, type Summary } from "./types";

interface Backup {
  base: Partial<Doc>;
  mine: Partial<Doc>;
}

/** A project that is deleted and made again under its id is another project. */
function keyOf(project: Summary): string {
  return `cpq.unsaved.${project.id}.${project.createdAt}`;
}

export function changedFields(before: Doc, after: Doc): (keyof Doc)[] {
  return FIELDS.filter((field) => !same(before[field], after[field]));
}

/** An unset field is null, which JSON keeps and the server reads as unset. */
export function pick(doc: Doc, fields: (keyof Doc)[]): Partial<Doc> {
  return Object.fromEntries(fields.map((field) => [field, doc[field] ?? null]));
}

/** Whether nothing would be lost if the page were closed now. */
export function writeBackup(project: Summary, saved: Doc, doc: Doc): boolean {
  const fields = changedFields(saved, doc);
  try {
    localStorage.removeItem(keyOf(project));
    const backup: Backup = { base: pick(saved, fields), mine: pick(doc, fields) };
    if (fields.length) localStorage.setItem(keyOf(project), JSON.stringify(backup));
    return true;
  } catch {
    return !fields.length; // the storage is full or turned off
  }
}

export function readBackup(project: Summary, saved: Doc): { base: Doc; mine: Doc } | null {
  const over = (fields: Partial<Doc>) => ({
    ...saved,
    ...Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [name, value ?? undefined]),
    ),
  });
  try {
    const backup: Backup | null = JSON.parse(localStorage.getItem(keyOf(project)) ?? "null");
    return backup && { base: over(backup.base), mine: over(backup.mine) };
  } catch {
    return null;
  }
}
