/** Keeps the steps that undo and redo go through. */
import { signal } from "@preact/signals";
import { type Joined, join } from "./joining";
import { merge } from "./merge";
import type { Doc } from "./types";

interface Step {
  before: Doc;
  after: Doc;
  /** Edits of one topic in quick succession, like keystrokes, are undone together. */
  topic?: string;
  at: number;
}

const MOST_STEPS = 200;
const PAUSE_MS = 1000;

/** Undo and redo. A step is merged out of the document, so others' edits since then stay. */
export class History {
  readonly done = signal<Step[]>([]);
  readonly undone = signal<Step[]>([]);

  record(before: Doc, after: Doc, topic?: string): void {
    const steps = [...this.done.value];
    const last = steps.at(-1);
    const at = performance.now();
    const continues = topic && last?.topic === topic && at - last.at < PAUSE_MS;
    if (continues) steps.pop();
    const start = continues ? merge(last.after, last.before, before) : before;
    this.done.value = [...steps, { before: start, after, topic, at }].slice(-MOST_STEPS);
    this.undone.value = [];
  }

  undo(doc: Doc): Doc {
    return this.reverse(doc, this.done, this.undone);
  }

  redo(doc: Doc): Doc {
    return this.reverse(doc, this.undone, this.done);
  }

  /** The next step's outcome, and that of leaving alone what others have since changed in it. */
  outcomes(direction: "undo" | "redo", doc: Doc): Joined | undefined {
    const step = (direction === "undo" ? this.done : this.undone).value.at(-1);
    return step && join({ base: step.after, mine: step.before, sent: [] }, doc);
  }

  private reverse(doc: Doc, from: History["done"], to: History["done"]): Doc {
    const step = from.value.at(-1);
    if (!step) return doc;
    const reversed = merge(step.after, step.before, doc);
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, { before: doc, after: reversed, at: 0 }];
    return reversed;
  }
}
