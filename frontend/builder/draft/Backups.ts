/** Keeps unsaved edits in the browser, so that a reload or a lost connection costs nothing. */
import { hasSameKeys } from "./aligned-rows";
import type { Unsaved } from "./joining";
import { isTable } from "./merge";
import { differingFields, type Piece } from "./pieces";
import { blocksOf, findBlock, keyColumns } from "./queries";
import { same } from "./same";
import * as storage from "./storage";
import { documentOf } from "./stored";
import { type Block, type Doc, newId, type Row, type Summary, type Table } from "./types";

/** Only the fields that were changed. Release 0.1.0 wrote the first two. */
interface Written {
  base: Partial<Doc>;
  mine: Partial<Doc>;
  sent?: Partial<Doc>[];
  together?: Piece[][];
  /** The ids of the tables that are here with only their changed rows. */
  abridged?: string[];
}

/** The browser's storage holds a few megabytes, so a larger project's tables are abridged. */
const MOST_ROWS = 2000;

export interface Backup extends Unsaved {
  /** The pieces that were edited together. */
  together: Piece[][];
  /** The names of tables that were deleted since, whose edits cannot be restored. */
  lost?: string[];
}

/**
 * Each tab writes a backup of its own, and holds a lock on it. One with no lock was left by a
 * tab that is gone, and the next tab to open the project takes it over.
 */
export class Backups {
  /** The keys of those that were left behind, oldest first. */
  private left: string[] = [];

  private readonly key: string;
  private readonly taken: string[] = [];
  private isClosed = false;
  private readonly releases: (() => void)[] = [];

  static async open(project: Summary): Promise<Backups> {
    // A project that is deleted and made again under its id is another project.
    const prefix = `cpq.unsaved.${project.id}.${project.createdAt}`;
    const backups = new Backups(`${prefix}.${newId(String(Date.now()))}`);
    await backups.lock(backups.key);
    for (const key of storage.keys().sort())
      if (key.startsWith(prefix) && (await backups.lock(key))) backups.left.push(key);
    return backups;
  }

  private constructor(key: string) {
    this.key = key;
  }

  /** By key, those that were left behind, with the fields that they lack taken from `doc`. */
  leftBehind(doc: Doc): [string, Backup][] {
    return this.left.flatMap((key): [string, Backup][] => {
      try {
        return [[key, restored(JSON.parse(storage.read(key) ?? ""), doc)]];
      } catch {
        return [];
      }
    });
  }

  /** Its edits are this tab's now. It is removed once they are safe elsewhere. */
  take(key: string): void {
    this.left = this.left.filter((other) => other !== key);
    this.taken.push(key);
  }

  /** Whether nothing would be lost if the page were closed now. */
  write(backup: Backup): boolean {
    if (this.isClosed && !storage.read(this.key)) return true; // it was taken over
    const written = toWritten(backup);
    if (!written) storage.remove(this.key);
    else if (!storage.write(this.key, JSON.stringify(written))) return false;
    for (const key of this.taken.splice(0)) storage.remove(key);
    return true;
  }

  close(): void {
    this.isClosed = true;
    for (const release of this.releases) release();
  }

  /** Without HTTPS there are no locks. Open tabs then share their edits, and none is lost. */
  private lock(key: string): Promise<boolean> {
    if (!navigator.locks) return Promise.resolve(true);
    return new Promise((resolve) => {
      const hold = (lock: Lock | null) => {
        resolve(!!lock);
        return lock && new Promise<void>((release) => this.releases.push(release));
      };
      navigator.locks.request(key, { ifAvailable: true }, hold).catch(() => resolve(true));
    });
  }
}

/** What to store of a backup, or null if it has no edits. */
export function toWritten({ base, mine, sent: allSent, together }: Backup): Written | null {
  // A save of all that is on screen is recognized without help.
  const sent = allSent.filter((doc) => !same(doc, mine));
  const fields = [...new Set([mine, ...sent].flatMap((doc) => differingFields(base, doc)))];
  if (!fields.length) return null;
  const changedRows = changedRowsByTable(base, [mine, ...sent]);
  const changedFields = (doc: Doc): Partial<Doc> => {
    const pricingBlocks = doc.pricingBlocks.map((block) => {
      const kept = changedRows.get(block.id);
      const { tableRows } = block as Table;
      return kept ? { ...block, tableRows: kept.map((at) => tableRows[at]) } : block;
    });
    return Object.fromEntries(fields.map((it) => [it, { ...doc, pricingBlocks }[it] ?? null]));
  };
  return {
    base: changedFields(base),
    mine: changedFields(mine),
    sent: sent.map(changedFields),
    together,
    abridged: [...changedRows.keys()],
  };
}

/** A stored backup, with the fields that it lacks taken from `doc`. */
export function restored(written: Written, doc: Doc): Backup {
  const { base, mine, sent = [], together = [], abridged = [] } = written;
  const filledIn = (block: Block): Block[] => {
    const current = findBlock(doc, block.id);
    if (!isTable(block) || !abridged.includes(block.id)) return [block];
    if (!isTable(current)) return []; // it was deleted since, and a few rows cannot bring it back
    // A cell's row may have another id by now.
    const columns = keyColumns(current);
    const cellOf = (row: Row) => JSON.stringify(columns.map(({ id }) => row.cells[id] || "*"));
    const own = new Map(block.tableRows.map((row) => [cellOf(row), row]));
    const inPlace = current.tableRows.map((row) => own.get(cellOf(row)) ?? row);
    const rows = new Map([...inPlace, ...block.tableRows].map((row) => [row.id, row]));
    return [{ ...block, tableRows: [...rows.values()] }];
  };
  const whole = ({ pricingBlocks, ...others }: Partial<Doc>) =>
    documentOf({
      ...doc,
      ...others,
      pricingBlocks: pricingBlocks?.flatMap(filledIn) ?? doc.pricingBlocks,
    });
  const lost = (mine.pricingBlocks ?? [])
    .filter((it) => !filledIn(it).length && !base.pricingBlocks?.some((was) => same(was, it)))
    .map((it) => it.name);
  return { base: whole(base), mine: whole(mine), sent: sent.map(whole), together, lost };
}

/** Of each table that can be abridged, the positions of the rows whose prices were changed. */
function changedRowsByTable(base: Doc, edited: Doc[]): Map<string, number[]> {
  const tables = blocksOf(base, "price-table");
  const changed = new Map<string, number[]>();
  if (tables.reduce((sum, it) => sum + it.tableRows.length, 0) <= MOST_ROWS) return changed;
  for (const table of tables) {
    const versions = edited.map((doc) => findBlock(doc, table.id));
    if (!versions.every((it): it is Table => isTable(it) && hasSameKeys(table, it))) continue;
    const isChanged = (at: number) =>
      versions.some((it) => !same(it.tableRows[at], table.tableRows[at]));
    changed.set(table.id, [...table.tableRows.keys()].filter(isChanged));
  }
  return changed;
}
