/** A text editor for a formula, with completion and a mark on its error. */
import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  snippetCompletion,
} from "@codemirror/autocomplete";
import { standardKeymap } from "@codemirror/commands";
import { Annotation, Compartment } from "@codemirror/state";
import { Decoration, EditorView, keymap, placeholder } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useDraft } from "../draft/context";
import { kindOf } from "../draft/kinds";
import type { Problem } from "../draft/problems";
import type { Doc, Formula } from "../draft/types";
import { mention, print, quote } from "./print";
import { syntax } from "./syntax";

interface Props {
  label: string;
  example: string;
  value: Formula | undefined;
  problem?: Problem;
  /** The price codes that it may name. */
  codes?: string[];
  onChange(text: string): void;
}

const fromOutside = Annotation.define<boolean>();
const marks = new Compartment();
const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { padding: "8px 4px" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip": {
    border: "1px solid var(--border)",
    borderRadius: "8px",
    background: "#fff",
    overflow: "hidden",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 10px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)" },
  ".cm-completionDetail": { fontStyle: "normal", fontFamily: "var(--font)", opacity: "0.8" },
  ".faulty": { background: "var(--danger-tint)", textDecoration: "underline wavy var(--danger)" },
});

/** It has no undo of its own, as the project's undo covers it. */
export function FormulaText(props: Props) {
  const draft = useDraft();
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  const text = print(draft.doc.value, props.value);

  useLayoutEffect(() => {
    // In a shadow root CodeMirror adopts its styles, which the Content-Security-Policy allows.
    const root = host.current?.attachShadow({ mode: "open" });
    view.current = new EditorView({
      root,
      parent: root,
      extensions: [
        theme,
        marks.of([]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": props.label, tabindex: "0" }),
        placeholder(props.example),
        autocompletion({
          icons: false,
          override: [(context) => complete(draft.doc.peek(), latest.current.codes ?? [], context)],
        }),
        keymap.of([{ key: "Tab", run: acceptCompletion }, ...standardKeymap]),
        EditorView.updateListener.of((update) => {
          const isTyped = update.transactions.some(
            (it) => it.docChanged && !it.annotation(fromOutside),
          );
          if (isTyped) latest.current.onChange(update.state.doc.toString());
        }),
      ],
    });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor) return;
    editor.dispatch({
      changes: difference(editor.state.doc.toString(), text),
      annotations: fromOutside.of(true),
    });
    const { problem } = props;
    const mark = EditorView.decorations.compute(["doc"], ({ doc }) => markOf(`${doc}`, problem));
    editor.dispatch({ effects: marks.reconfigure(mark) });
  }, [text, props.problem]);

  return <div ref={host} class="formula-text" data-faulty={props.problem ? "" : undefined} />;
}

/** The smallest change, so that the cursor stays where it is when the server respells a name. */
function difference(before: string, after: string) {
  let [from, end] = [0, 0];
  const most = Math.min(before.length, after.length);
  while (from < most && before[from] === after[from]) from += 1;
  while (end < most - from && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  return { from, to: before.length - end, insert: after.slice(from, after.length - end) };
}

function markOf(text: string, problem: Problem | undefined) {
  // The server counts characters, and CodeMirror UTF-16 units.
  const from = [...text].slice(0, Number(problem?.position)).join("").length;
  const word = /^(?:@?"[^"]*"|[@$#]?[\p{L}\p{N}_.]+|\S)/u.exec(text.slice(from))?.[0];
  if (problem?.position === undefined || !word) return Decoration.none;
  return Decoration.set(Decoration.mark({ class: "faulty" }).range(from, from + word.length));
}

function complete(doc: Doc, codes: string[], context: CompletionContext) {
  const before = context.state.sliceDoc(0, context.pos);
  const [, head = "", begun = ""] = /^(.*?)\s*(?:[=!]?=|<>|,)\s*("[^"]*)$/s.exec(before) ?? [];
  const option = doc.optionBlocks.find((it) =>
    head.toLowerCase().endsWith(mention(doc, it).toLowerCase()),
  );
  if (option) {
    const options = option.variants.map(({ value, label }) => ({
      label: quote(value),
      detail: label,
    }));
    return { from: context.pos - begun.length, options };
  }
  const word = context.matchBefore(/(?:@|[\p{L}_])[\p{L}\p{N}_]*/u);
  if (!word && !context.explicit) return null;
  const blocks = [...doc.pricingBlocks, ...doc.optionBlocks].map((block): Completion => {
    const label =
      block.type === "variable" && !word?.text.startsWith("@")
        ? block.variableKey
        : mention(doc, block);
    return { label, detail: kindOf(block).name, boost: 1 };
  });
  const functions = syntax
    .peek()
    .functions.map(({ name, signature }) =>
      snippetCompletion(`${name}(#{})`, { label: name, detail: signature.slice(name.length) }),
    );
  const prices = codes.map((label) => ({ label, detail: "Price code", boost: 1 }));
  return { from: word?.from ?? context.pos, options: [...blocks, ...prices, ...functions] };
}
