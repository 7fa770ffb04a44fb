import { useLayoutEffect } from "preact/hooks";
import { Chip } from "./Chip";
import { InPlace } from "./InPlace";
import { onKey } from "./keys";
import { bracketsOf } from "./tokens";
import type { Workbench } from "./Workbench";

/** The formula as a row of tokens. It has one tab stop: the token that the caret follows. */
export function Canvas({ bench, faultyIndex }: { bench: Workbench; faultyIndex?: number }) {
  const { tokens, caret } = bench;
  const [editing, drop] = [bench.editing.value, bench.drop.value];
  const brackets = bracketsOf(tokens);
  useLayoutEffect(() => {
    if (bench.wantsFocus && !editing)
      bench.canvas?.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
    bench.wantsFocus = false;
  });
  const placeCaret = (event: MouseEvent) => {
    if (event.target !== event.currentTarget) return;
    bench.select(bench.targetAt(event).at - 1);
    bench.canvas?.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
  };
  return (
    <div
      class="canvas"
      role="toolbar"
      aria-label="Blocks in order"
      aria-describedby="canvas-keys"
      data-dropping={drop ? "" : undefined}
      data-behind={bench.isBehindText || undefined}
      ref={(canvas) => {
        bench.canvas = canvas;
      }}
      onKeyDown={(event) => !editing && onKey(bench, event) && event.preventDefault()}
      onClick={placeCaret}
    >
      <button
        type="button"
        class="start"
        aria-label="Start"
        tabIndex={caret < 0 ? 0 : -1}
        onClick={() => bench.select(-1)}
      />
      {tokens.map((_, index) =>
        editing?.index === index ? (
          <InPlace key={`edit ${index}`} bench={bench} index={index} typed={editing.typed} />
        ) : (
          <Chip
            key={index}
            bench={bench}
            index={index}
            bracket={brackets.get(index)}
            isFaulty={index === faultyIndex}
            isTarget={drop ? drop.slot === index : brackets.get(caret)?.partner === index}
          />
        ),
      )}
      {!tokens.length && <p class="hint">Drag blocks here, or click them in the palette.</p>}
      {drop && drop.slot === undefined && (
        <span class="drop-marker" style={{ translate: `${drop.x}px ${drop.y}px` }} />
      )}
    </div>
  );
}
