import { batch, type Signal, signal } from "@preact/signals";
import { produce, setAutoFreeze } from "immer";
import { ApiError, api, projectPath } from "../api";
import { toast } from "../ui/toasts";
import { changedFields, pick, readBackup, writeBackup } from "./backup";
import { History } from "./History";
import { merge, same } from "./merge";
import { heldBack, type Problem, toProblem } from "./problems";
import { collectionOf, type Doc, FIELDS, type Part, type Summary } from "./types";

setAutoFreeze(false); // it would walk every row of every table

type Stored = Doc & Summary;

export type Status =
  | { is: "saved" | "saving" | "refused" }
  | { is: "failing"; error: ApiError }
  | { is: "conflict"; theirs: Stored; clashes: string[][] };

const SAVE_AFTER_MS = 200;
const LONGEST_UNSAVED_MS = 700;
const RETRY_MS = 2000;

function documentOf(stored: Doc): Doc {
  return Object.fromEntries(FIELDS.map((field) => [field, stored[field]])) as unknown as Doc;
}

/** Whether the edit itself is at fault, so that trying it again would not help. */
function isRefusal(error: ApiError): boolean {
  return error.status === 422 || (error.status === 409 && error.details.length > 0);
}

async function fetchStored(path: string): Promise<Stored> {
  return (await api<{ project: Stored }>("GET", `${path}?pictures=false`)).project;
}

/**
 * The project being edited. `doc` is what is on screen and `saved` what the server has.
 *
 * Edits save themselves. A part that the server refuses stays on screen, with its problem,
 * while the rest is saved without it.
 */
export class Draft {
  readonly doc: Signal<Doc>;
  readonly saved: Signal<Doc>;
  readonly summary: Signal<Summary>;
  readonly status = signal<Status>({ is: "saved" });
  readonly problems = signal<Problem[]>([]);
  readonly history = new History();
  readonly path: string;

  private queue: Promise<void> = Promise.resolve();
  private timer = 0;
  private unsavedSince = 0;
  private edits = 0;
  private isClosed = false;

  static async open(id: string): Promise<Draft> {
    return new Draft(await fetchStored(projectPath(id)));
  }

  private constructor(stored: Stored) {
    const backup = readBackup(stored, documentOf(stored));
    this.path = projectPath(stored.id);
    this.summary = signal(stored);
    this.saved = signal(backup?.base ?? documentOf(stored));
    this.doc = signal(backup?.mine ?? this.saved.value);
    if (backup) this.takeIn(stored, true);
  }

  edit(change: (doc: Doc) => unknown, topic?: string): void {
    const before = this.doc.value;
    const after = produce(before, (doc) => {
      change(doc);
    });
    if (after === before) return;
    this.history.record(before, after, topic);
    this.show(after);
  }

  /** Sets some fields of one option, block or rule. Only typing is undone in one go. */
  change<T extends Part>(part: T, fields: Partial<T>): void {
    const isTyped = Object.values(fields).every((value) => typeof value === "string");
    const find = (doc: Doc) => doc[collectionOf(part)].find(({ id }) => id === part.id) ?? {};
    this.edit(
      (doc) => Object.assign(find(doc), fields),
      isTyped ? `${part.id} ${Object.keys(fields)}` : undefined,
    );
  }

  undo(): void {
    this.show(this.history.undo(this.doc.value));
  }

  redo(): void {
    this.show(this.history.redo(this.doc.value));
  }

  /** Gives up what could not be saved. Undo brings it back. */
  discardUnsaved(): void {
    this.edit((doc) => Object.assign(doc, this.saved.value));
  }

  resolveConflict(winner: "mine" | "theirs"): void {
    const status = this.status.value;
    if (status.is !== "conflict") return;
    const [mine, theirs] = [this.doc.value, documentOf(status.theirs)];
    const kept = merge(this.saved.value, mine, theirs);
    const chosen = winner === "mine" ? kept : merge(this.saved.value, theirs, mine);
    if (winner === "theirs") this.history.record(kept, chosen);
    this.adopt(status.theirs);
    this.status.value = { is: "saving" };
    this.show(chosen);
  }

  /** Saves now. Resolves when that has been tried, whatever came of it. */
  save(): Promise<void> {
    clearTimeout(this.timer);
    this.unsavedSince = 0;
    return this.inTurn(() => this.push());
  }

  /** Looks for others' edits. */
  refresh(): Promise<void> {
    return this.inTurn(() => this.pull());
  }

  /** Publishes or restores, but only if the draft is still at the revision that was looked at. */
  async act(route: string, revision = this.summary.value.revision): Promise<void> {
    try {
      await api("POST", this.path + route, undefined, { "If-Match": `"${revision}"` });
    } catch (error) {
      await this.refresh();
      throw error;
    }
    const before = this.doc.value;
    await this.inTurn(async () => this.takeIn(await fetchStored(this.path), true));
    if (!same(before, this.doc.value)) this.history.record(before, this.doc.value);
  }

  backUp(): boolean {
    return writeBackup(this.summary.value, this.saved.value, this.doc.value);
  }

  close(): void {
    this.isClosed = true;
    this.save();
  }

  private show(doc: Doc): void {
    this.doc.value = doc;
    this.edits += 1;
    if (["saved", "refused"].includes(this.status.value.is)) this.status.value = { is: "saving" };
    this.unsavedSince ||= performance.now();
    this.saveIn(
      Math.min(SAVE_AFTER_MS, this.unsavedSince + LONGEST_UNSAVED_MS - performance.now()),
    );
  }

  private saveIn(delay: number): void {
    clearTimeout(this.timer);
    if (!this.isClosed) this.timer = window.setTimeout(() => this.save(), delay);
  }

  /** One exchange with the server at a time, so that revisions cannot cross. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const run = async () => {
      try {
        if (this.status.value.is !== "conflict") await work();
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        this.status.value = { is: "failing", error };
        this.saveIn(RETRY_MS);
      }
      this.backUp();
    };
    this.queue = this.queue.then(run, run);
    return this.queue;
  }

  private async push(): Promise<void> {
    if (this.status.value.is === "failing") await this.pull();
    if (this.status.value.is === "conflict") return;
    const edits = this.edits;
    const problems: Problem[] = [];
    let attempt = this.doc.value;
    while (!same(attempt, this.saved.value)) {
      try {
        await this.put(attempt);
        break;
      } catch (error) {
        if (error instanceof ApiError && error.status === 412)
          return this.takeIn(await fetchStored(this.path));
        if (!(error instanceof ApiError) || !isRefusal(error)) throw error;
        const found = error.details.map((fault) => toProblem(fault, attempt));
        const rest = heldBack(attempt, this.saved.value, found);
        problems.push(...found);
        attempt = same(rest, attempt) ? this.saved.value : rest;
      }
    }
    if (edits !== this.edits) return; // the next save, already due, has the last word
    batch(() => {
      this.problems.value = problems;
      this.status.value = { is: problems.length ? "refused" : "saved" };
    });
  }

  private async put(doc: Doc): Promise<void> {
    const changes = pick(doc, changedFields(this.saved.value, doc));
    const ifMatch = { "If-Match": `"${this.summary.value.revision}"` };
    const { project } = await api<{ project: Stored }>("PUT", this.path, changes, ifMatch);
    this.adopt(project, merge(doc, this.doc.value, documentOf(project)));
  }

  private async pull(): Promise<void> {
    const stored = await fetchStored(this.path);
    if (stored.revision === this.summary.value.revision) this.summary.value = stored;
    else this.takeIn(stored);
  }

  private takeIn(stored: Stored, isExpected = false): void {
    const clashes: string[][] = [];
    const theirs = documentOf(stored);
    const merged = merge(this.saved.value, this.doc.value, theirs, clashes);
    if (clashes.length) {
      this.status.value = { is: "conflict", theirs: stored, clashes };
      return;
    }
    if (!isExpected && !same(merged, this.doc.value)) {
      toast("Someone else edited this project. Their changes are now here, beside yours.");
    }
    this.adopt(stored, merged);
    if (!same(merged, theirs) || this.status.value.is !== "saved") this.show(merged);
  }

  private adopt(stored: Stored, doc = this.doc.value): void {
    batch(() => {
      this.summary.value = stored;
      this.saved.value = documentOf(stored);
      this.doc.value = doc;
    });
  }
}
