/** A spreadsheet-like editor of cells, with selection, typing, copy and paste. */
import Papa from "papaparse";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import { InputError, refuseMixedMarks } from "../typed-numbers";
import { Alert } from "../ui/layout";
import { ROW_HEIGHT, SheetRows, widthOf } from "./SheetRows";
import { clamped, destination, placesIn, type Selection, topLeft } from "./selection";
import type { Edit, Place, SheetModel } from "./sheet-model";

interface Props {
  label: string;
  model: SheetModel;
  /** By row id: "matched" or "faulty". */
  marks?: Map<string | undefined, string>;
  /** The cell to open on, in view and with the focus. */
  start?: Place;
  /** Buttons under the sheet, which may act on the selected cells. */
  tools?(selection: Selection): ComponentChildren;
}

const CORNER = { row: 0, column: 0 };

/**
 * Edits like a spreadsheet. One input lies on the active cell and always has the focus, so that
 * typing, pasting, on-screen keyboards and screen readers all work as they do in any field.
 */
export function Sheet({ label, model, marks, start, tools }: Props) {
  const id = useId();
  const { locale } = useDraft().doc.value.settings;
  const input = useRef<HTMLInputElement>(null);
  const [picked, setPicked] = useState<Selection>({
    active: start ?? CORNER,
    end: start ?? CORNER,
  });
  /** While `isInText`, the left and right arrows move within the text. */
  const [typing, setTyping] = useState<{ text: string; isInText: boolean } | null>(null);
  /** After a run of Tabs, Enter starts the next row under the first of them. */
  const tabbedFrom = useRef<number | undefined>(undefined);
  const [scrolled, setScrolled] = useState({ top: 0, left: 0 });
  const [problem, setProblem] = useState("");
  const selection = { active: clamped(picked.active, model), end: clamped(picked.end, model) };
  const { active } = selection;
  const cell = model.cell(active);

  useLayoutEffect(() => {
    if (!start) return;
    input.current?.focus({ preventScroll: true });
    input.current?.scrollIntoView({ block: "center", inline: "center" });
  }, []);
  useLayoutEffect(() => {
    if (!typing && document.activeElement === input.current) input.current?.select();
  });
  useLayoutEffect(() => {
    if (document.activeElement === input.current)
      input.current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [active.row, active.column]);

  const apply = (edits: Edit[]): boolean => {
    try {
      refuseMixedMarks(
        edits.map(({ text }) => text),
        locale,
      );
      model.apply(edits);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setProblem(`${error.message} Nothing was changed.`);
      return false;
    }
    setProblem("");
    setTyping(null);
    return true;
  };
  const commit = (): boolean => {
    if (typing && typing.text !== cell.text) return apply([{ ...active, text: typing.text }]);
    setTyping(null);
    return true;
  };
  const pick = (place: Place, extend: boolean) => {
    tabbedFrom.current = undefined;
    if (commit()) setPicked({ active: extend ? active : place, end: place });
  };
  const travel = (key: string, to: Place, extend: boolean) => {
    const from = tabbedFrom.current;
    pick(key === "Enter" ? { ...to, column: from ?? to.column } : to, extend);
    if (key === "Tab") tabbedFrom.current = from ?? active.column;
  };
  useLayoutEffect(() => {
    const keep = () => void commit();
    addEventListener("beforeunload", keep);
    return () => removeEventListener("beforeunload", keep);
  });
  const fill = (text: string) =>
    apply(placesIn(selection).flatMap((row) => row.map((place) => ({ ...place, text }))));

  const onKeyDown = (event: KeyboardEvent) => {
    const { key } = event;
    const extend = event.shiftKey && key !== "Tab" && key !== "Enter";
    const to = destination(event, extend ? selection.end : active);
    const isWithinText =
      typing?.isInText && ["ArrowLeft", "ArrowRight", "Home", "End"].includes(key);
    if (event.isComposing || isWithinText) return;
    if (key === "Tab" && to && to.column !== clamped(to, model).column && !typing) return; // leaves the sheet
    // What is being typed may add the very row or column that the key leads to.
    const grown = typing
      ? { ...model, rowCount: model.rowCount + 1, columnCount: model.columnCount + 1 }
      : model;
    if (to) travel(key, clamped(to, grown), extend);
    else if (key === "Escape") {
      setTyping(null);
      setProblem("");
    } else if (key === "F2") startEditing();
    else if (!typing && (key === "Delete" || key === "Backspace")) fill("");
    else if (!typing && key === "a" && (event.ctrlKey || event.metaKey))
      setPicked({ active: CORNER, end: { row: Infinity, column: Infinity } });
    else return;
    event.preventDefault();
  };
  const startEditing = () => {
    setTyping({ text: typing?.text ?? cell.text, isInText: true });
    input.current?.setSelectionRange(input.current.value.length, input.current.value.length);
  };
  const onPaste = (event: ClipboardEvent) => {
    const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/[\r\n]+$/, "");
    const lines = Papa.parse<string[]>(text, { delimiter: "\t" }).data;
    const isOneCell = lines.length === 1 && lines[0]?.length === 1;
    if (typing && isOneCell) return;
    event.preventDefault();
    const start = topLeft(selection);
    if (isOneCell) fill(lines[0]?.[0] ?? "");
    else if (text) {
      const editsOf = (line: string[], row: number) =>
        line.map((text, column) => ({ row: start.row + row, column: start.column + column, text }));
      apply(lines.flatMap(editsOf));
    }
  };
  const onCopy = (event: ClipboardEvent) => {
    if (typing) return;
    event.preventDefault();
    const texts = placesIn(selection).map((row) => row.map((place) => model.cell(place).text));
    event.clipboardData?.setData(
      "text/plain",
      Papa.unparse(texts, { delimiter: "\t", escapeFormulae: /^(?:[=+@\t\r]|-\D)/ }),
    );
    if (event.type === "cut") fill("");
  };

  const top = (active.row + Number(!!model.headings)) * ROW_HEIGHT;
  const left = active.column ? widthOf(model, 0) + (active.column - 1) * model.width : 0;
  return (
    <div class="stack sheet-frame">
      <div
        class="sheet"
        onScroll={({ currentTarget: it }) =>
          setScrolled({ top: it.scrollTop, left: it.scrollLeft })
        }
      >
        <SheetRows
          {...{ label, model, marks, selection, scrolled }}
          onPick={(place, extend) => {
            pick(place, extend);
            input.current?.focus({ preventScroll: true });
          }}
          onOpen={startEditing}
        />
        <input
          ref={input}
          class={typing ? "typing" : ""}
          style={{
            top: `${top}px`,
            left: `${left}px`,
            width: `${widthOf(model, active.column)}px`,
          }}
          aria-label={model.describe(active)}
          aria-invalid={!!problem}
          autocomplete="off"
          list={typing ? id : undefined}
          value={typing?.text ?? cell.text}
          onInput={(event) =>
            setTyping({ text: event.currentTarget.value, isInText: !!typing?.isInText })
          }
          onFocus={(event) => typing || event.currentTarget.select()}
          onBlur={commit}
          onCut={onCopy}
          {...{ onKeyDown, onPaste, onCopy }}
        />
        <datalist id={id}>
          {typing && cell.suggestions?.map((text) => <option key={text} value={text} />)}
        </datalist>
      </div>
      <Alert text={problem} />
      {tools && <div class="row wrapping sheet-tools">{tools(selection)}</div>}
    </div>
  );
}
