/** The state and actions of the formula editor: caret, drag and drop, and edits. */
import { batch, signal } from "@preact/signals";
import type { Draft } from "../draft/Draft";
import { findBlock, isOption } from "../draft/queries";
import type { Option, Token } from "../draft/types";
import { contains, type Point, watchDrag } from "../ui/drag";
import * as edits from "./tokens";
import { type Edited, isSlot, lengthAt } from "./tokens";

export interface DropTarget {
  at: number;
  /** The slot that would be filled. Otherwise the marker stands at `x` and `y` in the canvas. */
  slot?: number;
  x: number;
  y: number;
}

/** Shared by the palette and the canvas. */
export class FormulaEditor {
  /** The tokens of a formula that is still text, once the server has split it. */
  readonly split = signal<{ text: string; tokens: Token[] } | null>(null);
  /** The token whose number or choice is being edited in place. */
  readonly editing = signal<{ index: number; typed?: string } | null>(null);
  readonly drop = signal<DropTarget | null>(null);
  readonly search = signal("");
  canvas: HTMLElement | null = null;
  searchField: HTMLInputElement | null = null;
  /** Whether the token at the caret should take the focus when it is next drawn. */
  wantsFocus = false;

  private readonly placedCaret = signal(Infinity);

  constructor(readonly draft: Draft) {}

  get tokens(): Token[] {
    const formula = this.draft.doc.value.formulaTokens;
    return typeof formula === "string" ? (this.split.value?.tokens ?? []) : formula;
  }

  /** Whether the tokens are older than the typed text. Editing them would then discard the text. */
  get isBehindText(): boolean {
    const formula = this.draft.doc.value.formulaTokens;
    return typeof formula === "string" && this.split.value?.text !== formula;
  }

  get caret(): number {
    return Math.min(this.placedCaret.value, this.tokens.length - 1);
  }

  /** The option that a text token, or a slot for one, names a choice of. */
  optionFor(index: number): Option | undefined {
    const token = this.tokens[index];
    if (token?.type !== "string" && token?.value !== "_choice") return undefined;
    const beside = [-2, 2].map((step) =>
      findBlock(this.draft.doc.value, this.tokens[index + step]?.blockId),
    );
    return beside.find(isOption);
  }

  isEditable(index: number): boolean {
    const token = this.tokens[index];
    return token?.type === "number" || token?.type === "string" || isSlot(token);
  }

  select(index: number, takesFocus = true): void {
    this.wantsFocus = takesFocus;
    this.placedCaret.value = Math.max(index, -1);
    this.editing.value = null;
  }

  focusCaret(): void {
    this.canvas?.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  }

  apply({ tokens, caret }: Edited, takesFocus = true): void {
    if (this.isBehindText) return;
    batch(() => {
      this.draft.set({ formulaTokens: tokens });
      this.select(caret, takesFocus);
      if (tokens[caret]?.value === "_number") this.editing.value = { index: caret };
    });
  }

  add(added: Token[], takesFocus = true): void {
    this.apply(edits.insertAtCaret(this, added), takesFocus);
  }

  replace(index: number, added: Token[], takesFocus = true): void {
    const tokens = this.tokens.toSpliced(index, 1, ...added);
    this.apply({ tokens, caret: index + added.length - 1 }, takesFocus);
  }

  remove(index: number): void {
    if (this.tokens[index]) this.apply(edits.remove(this.tokens, index));
  }

  nudge(step: 1 | -1): void {
    const { tokens, caret } = this;
    const to = step < 0 ? caret - 1 : caret + lengthAt(tokens, caret) + 1;
    if (caret >= 0 && to >= 0 && to <= tokens.length)
      this.apply(edits.move(tokens, caret, to, false));
  }

  dragIn(press: PointerEvent, added: Token[]): void {
    const area = this.canvas?.closest("section");
    const target = (point: Point | null) =>
      point && contains(area, point) ? this.targetAt(point, added) : null;
    watchDrag(press, {
      onMove: (point) => {
        this.drop.value = target(point);
        return undefined;
      },
      onDrop: (point) => {
        const drop = target(point);
        if (drop) this.apply(edits.insert(this.tokens, drop.at, added));
      },
    });
  }

  dragToken(press: PointerEvent, index: number): void {
    const dragged = this.tokens.slice(index, index + lengthAt(this.tokens, index));
    const target = (point: Point | null) =>
      point && contains(this.canvas, point, 16) ? this.targetAt(point, dragged) : null;
    watchDrag(press, {
      onMove: (point) => {
        this.drop.value = target(point);
        return this.drop.value ? undefined : "Remove";
      },
      onDrop: (point) => {
        const drop = target(point);
        if (drop) this.apply(edits.move(this.tokens, index, drop.at));
        else this.apply(edits.remove(this.tokens, index));
      },
    });
  }

  /** The gap nearest to a point, among tokens that wrap over several lines. */
  targetAt({ x, y }: Point, added: Token[] = []): DropTarget {
    const origin = this.canvas?.getBoundingClientRect() ?? new DOMRect();
    const boxes = [...(this.canvas?.querySelectorAll("[data-token]") ?? [])].map((it) =>
      it.getBoundingClientRect(),
    );
    const isAfter = (box: DOMRect) =>
      y > box.bottom + 6 ||
      ((y >= box.top - 6 || box.top === boxes[0]?.top) && x > box.left + box.width / 2);
    const at = boxes.findLastIndex(isAfter) + 1;
    const [left, right] = [boxes[at - 1], boxes[at]];
    const edge = right && (!left || (right.top > left.top && y >= right.top - 6)) ? right : left;
    const markerX = edge ? (edge === right ? edge.left - 3 : edge.right + 3) - origin.left : 16;
    const isUnder = (box: DOMRect) =>
      x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
    const hovered = boxes.findIndex((box, index) => isSlot(this.tokens[index]) && isUnder(box));
    const slot = edits.slotBeside(this.tokens, hovered < 0 ? at : hovered + 1, added);
    const markerY = edge ? edge.top - origin.top : 16;
    return { at: slot === undefined ? at : slot + 1, slot, x: markerX, y: markerY };
  }
}
