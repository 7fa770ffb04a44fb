/** Holds the project that is being edited, and keeps it in step with the server. */
import { batch, type Signal, signal } from "@preact/signals";
import { produce, setAutoFreeze } from "immer";
import { ApiError, api, projectPath } from "../api";
import { changesBetween } from "../editor/changes";
import { listed } from "../text";
import { toast } from "../ui/toasts";
import { Backups } from "./Backups";
import { History } from "./History";
import { type Joined, join, type Unsaved } from "./joining";
import { merge } from "./merge";
import { changedPieces, differingFields, grouped, heldBack, type Piece } from "./pieces";
import { type Problem, saveWhatCanBe } from "./problems";
import { same } from "./same";
import { documentOf, fetchStored, fetchSummary, type Stored, saveChanges } from "./stored";
import { collectionOf, type Doc, type Part } from "./types";

setAutoFreeze(false); // it would walk every row of every table

export interface Conflict {
  is: "conflict";
  /** The two outcomes, with whatever has been edited since. */
  outcomes(): Joined;
  /** Whether "mine" is work that was left unsaved in this browser. */
  isRecovered: boolean;
  settle(chosen: Doc): void;
}

export type Status =
  { is: "saved" | "saving" | "refused" } | { is: "failing"; error: ApiError } | Conflict;

const SAVE_AFTER_MS = 200;
const LONGEST_UNSAVED_MS = 700;
const BACK_UP_AFTER_MS = 1000;
const RETRY_MS = 2000;
const MOST_UNANSWERED = 3;
const OUT_OF_DATE = ["stale-revision", "test-failed"];

/**
 * The project being edited. `doc` is what is on screen and `saved` what the server has.
 *
 * Edits save themselves. One that the server refuses stays on screen, with its problem,
 * while the rest are saved without it.
 */
export class Draft {
  readonly doc: Signal<Doc>;
  readonly saved: Signal<Doc>;
  /** The draft as the server spells it, with its revision and what is published. */
  readonly summary: Signal<Stored>;
  readonly status = signal<Status>({ is: "saved" });
  readonly problems = signal<Problem[]>([]);
  readonly history = new History();
  readonly path: string;
  /** Whether others' edits have come in, which an undo might take with it. */
  isShared = false;

  private queue: Promise<void> = Promise.resolve();
  private timer = 0;
  private backupTimer = 0;
  private unsavedSince = 0;
  private edits = 0;
  private isClosed = false;
  /** The unsaved pieces that were edited together. */
  private together: Piece[][] = [];
  private unanswered: Doc[] = [];

  static async open(id: string): Promise<Draft> {
    const stored = await fetchStored(projectPath(id));
    return new Draft(stored, await Backups.open(stored));
  }

  private constructor(
    stored: Stored,
    private readonly backups: Backups,
  ) {
    this.path = projectPath(stored.id);
    this.summary = signal(stored);
    this.saved = signal(documentOf(stored));
    this.doc = signal(this.saved.value);
    this.recover();
  }

  edit(change: (doc: Doc) => unknown, topic?: string): void {
    const before = this.doc.value;
    const after = produce(before, (doc) => {
      change(doc);
    });
    if (after === before) return;
    this.history.record(before, after, topic);
    this.step(after);
  }

  /** Sets some of the document's own fields. */
  set(fields: Partial<Doc>, topic?: string): void {
    this.edit((doc) => Object.assign(doc, fields), topic);
  }

  /**
   * Sets some fields of one option, block or rule. Only typing is undone in one go.
   * `part` may be as a dialog saw it on opening: what others have changed in it since then stays.
   */
  change<T extends Part>(part: T, fields: Partial<T>): void {
    const isTyped = Object.values(fields).every((value) => typeof value === "string");
    const collection = collectionOf(part);
    const parts = (this.doc.value[collection] as T[]).map((it) =>
      it.id === part.id ? merge(part, { ...part, ...fields }, it) : it,
    );
    if (same(parts, this.doc.value[collection])) return;
    this.set({ [collection]: parts }, isTyped ? `${part.id} ${Object.keys(fields)}` : undefined);
  }

  undo(): void {
    this.step(this.history.undo(this.doc.value));
  }

  redo(): void {
    this.step(this.history.redo(this.doc.value));
  }

  /** Gives up what could not be saved. Undo brings it back. */
  discardUnsaved(pieces: Piece[]): void {
    this.set(heldBack(this.doc.value, this.saved.value, pieces));
  }

  resolveConflict(winner: "mine" | "theirs"): void {
    const status = this.status.value;
    if (status.is !== "conflict") return;
    const outcomes = status.outcomes();
    if (winner === "theirs") this.history.record(outcomes.mine, outcomes.theirs);
    this.status.value = { is: "saving" };
    status.settle(outcomes[winner]);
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
    await this.inTurn(() => this.pull(true));
    if (!same(before, this.doc.value)) this.history.record(before, this.doc.value);
  }

  backUp(): boolean {
    clearTimeout(this.backupTimer);
    this.backupTimer = 0;
    return this.backups.write({ ...this.unsaved(), together: this.together });
  }

  close(): void {
    this.isClosed = true;
    this.backUp();
    this.backups.close();
    this.save();
  }

  private unsaved(): Unsaved {
    return { base: this.saved.value, mine: this.doc.value, sent: this.unanswered };
  }

  /** Takes over, one by one, the work that closed or reloaded tabs left unsaved. */
  private recover(): void {
    const left = this.backups.leftBehind(this.doc.value);
    // One that must wait for a decision would hide all those after it.
    const next = left.find(([, it]) => !join(it, this.doc.value).hasClashes) ?? left[0];
    if (!next) return;
    const [key, backup] = next;
    const outcomes = () => join(backup, this.doc.value);
    const settle = (chosen: Doc) => {
      if (!same(chosen, this.doc.value)) {
        this.history.record(this.doc.value, chosen);
        const names = listed(changesBetween(this.doc.value, chosen).map((it) => it.subject));
        toast(`Your unsaved changes to ${names || "this project"} are back. Undo removes them.`);
      }
      for (const name of backup.lost ?? [])
        toast(`“${name}” has been deleted, so your unsaved changes to it could not be put back.`);
      this.backups.take(key);
      this.together.push(...backup.together);
      this.show(chosen);
      this.backUp();
      this.recover();
    };
    const { hasClashes, mine } = outcomes();
    if (hasClashes) this.status.value = { is: "conflict", outcomes, isRecovered: true, settle };
    else settle(mine);
  }

  private step(doc: Doc): void {
    this.together = grouped([...this.together, changedPieces(this.doc.value, doc)]);
    this.show(doc);
  }

  private show(doc: Doc): void {
    this.doc.value = doc;
    this.edits += 1;
    if (["saved", "refused"].includes(this.status.value.is)) this.status.value = { is: "saving" };
    this.backupTimer ||= window.setTimeout(() => this.backUp(), BACK_UP_AFTER_MS);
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
    const [edits, doc, saved] = [this.edits, this.doc.value, this.saved.value];
    const changed = changedPieces(saved, doc);
    this.together = grouped([
      ...changed.map((piece) => [piece]),
      ...this.together.map((pieces) => pieces.filter((piece) => changed.includes(piece))),
    ]);
    let problems: Problem[] = [];
    try {
      let last = saved;
      problems = await saveWhatCanBe(doc, saved, this.together, async (attempt) => {
        // What was saved a moment ago is sent as the server gave it back.
        await this.send(merge(last, attempt, this.saved.value));
        last = attempt;
      });
    } catch (error) {
      if (!(error instanceof ApiError && OUT_OF_DATE.includes(error.failure.error.code)))
        throw error;
      return this.takeIn(await fetchStored(this.path));
    }
    if (edits !== this.edits) return; // the next save, already due, has the last word
    this.together = grouped(problems.map(({ holds }) => holds));
    batch(() => {
      this.problems.value = problems;
      this.status.value = { is: problems.length ? "refused" : "saved" };
    });
  }

  private async send(doc: Doc): Promise<void> {
    if (!differingFields(this.saved.value, doc).length) return;
    const earlier = this.unanswered;
    this.unanswered = [...earlier.filter((it) => !same(it, doc)), doc].slice(-MOST_UNANSWERED);
    try {
      const stored = await saveChanges(this.path, this.summary.value, doc);
      this.adopt(stored, merge(doc, this.doc.value, documentOf(stored)));
    } catch (error) {
      const isTurnedDown = error instanceof ApiError && error.status >= 400 && error.status < 500;
      if (isTurnedDown) this.unanswered = earlier;
      throw error;
    }
  }

  /** Reads the whole draft only if it has changed. */
  private async pull(isExpected = false): Promise<void> {
    const [known, summary] = [this.summary.value, await fetchSummary(this.path)];
    if (summary.revision === known.revision && summary.updatedAt === known.updatedAt)
      this.summary.value = { ...known, ...summary };
    else this.takeIn(await fetchStored(this.path), isExpected);
  }

  private takeIn(stored: Stored, isExpected = false): void {
    const theirs = documentOf(stored);
    const outcomes = () => join(this.unsaved(), theirs);
    const { mine, hasClashes, hasOthersEdits } = outcomes();
    const settle = (chosen: Doc) => {
      this.isShared ||= hasOthersEdits && !isExpected;
      this.adopt(stored, chosen);
      if (!same(chosen, theirs) || this.status.value.is !== "saved") this.show(chosen);
    };
    if (hasClashes) {
      this.status.value = { is: "conflict", outcomes, isRecovered: false, settle };
      return;
    }
    if (!isExpected && hasOthersEdits)
      toast("Someone else edited this project. Their changes are now here, beside yours.");
    settle(mine);
  }

  private adopt(stored: Stored, doc: Doc): void {
    this.unanswered = [];
    batch(() => {
      this.summary.value = stored;
      this.saved.value = documentOf(stored);
      this.doc.value = doc;
    });
  }
}
