/** Keeps unsaved edits in the browser, so that a reload or a lost connection costs nothing. */
import type { Unsaved } from "./joining";
import { differingFields, type Piece } from "./pieces";
import { same } from "./same";
import { documentOf, pick } from "./stored";
import { type Doc, newId, type Summary } from "./types";

/** Only the fields that were changed. Release 0.1.0 wrote the first two. */
interface Written {
  base: Partial<Doc>;
  mine: Partial<Doc>;
  sent?: Partial<Doc>[];
  together?: Piece[][];
}

export interface Backup extends Unsaved {
  /** The pieces that were edited together. */
  together: Piece[][];
}

/**
 * Each tab writes a backup of its own, and holds a lock on it. One with no lock was left by a
 * tab that is gone, and the next tab to open the project takes it over.
 */
export class Backups {
  /** The keys of those that were left behind, oldest first. */
  private readonly left: string[] = [];

  private readonly key: string;
  private readonly taken: string[] = [];
  private isClosed = false;
  private readonly releases: (() => void)[] = [];

  static async open(project: Summary): Promise<Backups> {
    // A project that is deleted and made again under its id is another project.
    const prefix = `cpq.unsaved.${project.id}.${project.createdAt}`;
    const backups = new Backups(`${prefix}.${newId(String(Date.now()))}`);
    await backups.lock(backups.key);
    for (const key of storedKeys().sort())
      if (key.startsWith(prefix) && (await backups.lock(key))) backups.left.push(key);
    return backups;
  }

  private constructor(key: string) {
    this.key = key;
  }

  /** The next one that was left behind, with the fields that it lacks taken from `doc`. */
  peek(doc: Doc): Backup | null {
    const over = (fields: Partial<Doc>) => {
      const set = Object.entries(fields).map(([name, value]) => [name, value ?? undefined]);
      return documentOf({ ...doc, ...Object.fromEntries(set) });
    };
    for (const key of [...this.left]) {
      try {
        const { base, mine, sent = [], together = [] } = read(key);
        return { base: over(base), mine: over(mine), sent: sent.map(over), together };
      } catch {
        this.left.shift();
      }
    }
    return null;
  }

  /** Its edits are this tab's now. It is removed once they are safe elsewhere. */
  take(): void {
    this.taken.push(...this.left.splice(0, 1));
  }

  /** Whether nothing would be lost if the page were closed now. */
  write({ base, mine, sent, together }: Backup): boolean {
    const fields = [...new Set([mine, ...sent].flatMap((doc) => differingFields(base, doc)))];
    const written: Written = {
      base: pick(base, fields),
      mine: pick(mine, fields),
      // The storage is small, and a save of all that is on screen is recognized without help.
      sent: sent.filter((doc) => !same(doc, mine)).map((doc) => pick(doc, fields)),
      together,
    };
    try {
      if (this.isClosed && !localStorage.getItem(this.key)) return true; // it was taken over
      if (fields.length) localStorage.setItem(this.key, JSON.stringify(written));
      else localStorage.removeItem(this.key);
      for (const key of this.taken.splice(0)) localStorage.removeItem(key);
      return true;
    } catch {
      return !fields.length; // the storage is full or turned off
    }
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

function read(key: string): Written {
  return JSON.parse(localStorage.getItem(key) ?? "");
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}
