/** Follows a drag by mouse, pen or finger, and leaves the drop to its caller. */

export interface Point {
  x: number;
  y: number;
}

interface Handlers {
  /** Called with null when the drag ends in any way. May give a word to show on the ghost. */
  onMove(point: Point | null): string | undefined;
  onDrop(point: Point): void;
}

/** A press that moves less than this is a click. */
const SLACK_PX = 5;

export function watchDrag(press: PointerEvent, { onMove, onDrop }: Handlers): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const source = press.currentTarget as HTMLElement;
  const watching = new AbortController();
  const options = { signal: watching.signal };
  let ghost: HTMLElement | null = null;

  const finish = () => {
    watching.abort();
    if (!ghost) return;
    ghost.remove();
    source.removeAttribute("data-lifted");
    onMove(null);
    swallowNextClick();
  };
  const move = ({ clientX: x, clientY: y, pointerId }: PointerEvent) => {
    if (pointerId !== press.pointerId) return;
    if (!ghost && Math.hypot(x - press.clientX, y - press.clientY) < SLACK_PX) return;
    ghost ??= lift(source);
    ghost.style.translate = `${x}px ${y}px`;
    ghost.dataset.note = onMove({ x, y }) ?? "";
  };
  const release = ({ clientX: x, clientY: y, pointerId }: PointerEvent) => {
    if (pointerId !== press.pointerId) return;
    if (ghost) onDrop({ x, y });
    finish();
  };
  addEventListener("pointermove", move, options);
  // Otherwise the browser takes a quick drag for a fling, and the next tap only stops that.
  source.addEventListener("touchmove", (event) => ghost && event.preventDefault(), {
    ...options,
    passive: false,
  });
  addEventListener("pointerup", release, options);
  addEventListener("pointercancel", finish, options);
  addEventListener("keydown", (event) => event.key === "Escape" && finish(), options);
}

function lift(source: HTMLElement): HTMLElement {
  const ghost = document.createElement("div");
  ghost.className = "ghost";
  ghost.inert = true;
  ghost.append(source.cloneNode(true));
  document.body.append(ghost);
  source.setAttribute("data-lifted", "");
  return ghost;
}

/** Cancels the click that follows a drag which ended where it began. */
function swallowNextClick(): void {
  const done = new AbortController();
  const swallow = (event: Event) => {
    event.stopPropagation();
    event.preventDefault();
  };
  addEventListener("click", swallow, { capture: true, signal: done.signal });
  addEventListener("pointerdown", () => done.abort(), { capture: true, signal: done.signal });
  setTimeout(() => done.abort());
}

export function contains(
  element: Element | null | undefined,
  { x, y }: Point,
  margin = 0,
): boolean {
  const box = element?.getBoundingClientRect();
  if (!box) return false;
  const isWithin = (at: number, from: number, to: number) =>
    at >= from - margin && at <= to + margin;
  return isWithin(x, box.left, box.right) && isWithin(y, box.top, box.bottom);
}
