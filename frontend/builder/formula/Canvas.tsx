/** The area where a formula is shown and edited as a row of chips. */
import { useLayoutEffect } from "preact/hooks";
import { Chip } from "./Chip";
import type { FormulaEditor } from "./FormulaEditor";
import { onKey } from "./keyboard";
import { TokenField } from "./TokenField";
import { bracketsOf } from "./tokens";

/** It has one tab stop: the token that the caret follows. */
export function Canvas({ editor, faultyIndex }: { editor: FormulaEditor; faultyIndex?: number }) {
  const { tokens, caret } = editor;
  const [editing, drop] = [editor.editing.value, editor.drop.value];
  const brackets = bracketsOf(tokens);
  useLayoutEffect(() => {
    if (editor.wantsFocus && !editing) editor.focusCaret();
    editor.wantsFocus = false;
  });
  const placeCaret = (event: MouseEvent) => {
    if (event.target !== event.currentTarget) return;
    editor.select(editor.targetAt(event).at - 1);
    editor.focusCaret();
  };
  return (
    <div
      class="canvas"
      role="toolbar"
      aria-label="Blocks in order"
      aria-describedby="canvas-keys"
      data-dropping={drop ? "" : undefined}
      data-behind={editor.isBehindText || undefined}
      ref={(canvas) => {
        editor.canvas = canvas;
      }}
      onKeyDown={(event) => !editing && onKey(editor, event) && event.preventDefault()}
      onClick={placeCaret}
    >
      <button
        type="button"
        class="start"
        aria-label="Start"
        tabIndex={caret < 0 ? 0 : -1}
        onClick={() => editor.select(-1)}
      />
      {tokens.map((_, index) =>
        editing?.index === index ? (
          <TokenField key={`edit ${index}`} editor={editor} index={index} typed={editing.typed} />
        ) : (
          <Chip
            key={index}
            editor={editor}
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
