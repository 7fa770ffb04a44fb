/** One token of a formula, drawn as a chip that can be dragged. */
import { showNumber } from "../../shared/numbers";
import { own } from "../../shared/own";
import { kindOf } from "../draft/kinds";
import { findBlock, labelIn } from "../draft/queries";
import type { Token } from "../draft/types";
import { insight } from "../preview/insight";
import { showValue } from "../text";
import type { FormulaEditor } from "./FormulaEditor";
import { signOf } from "./syntax";
import { isSlot } from "./tokens";

interface Props {
  editor: FormulaEditor;
  index: number;
  bracket?: { partner?: number; depth: number };
  isFaulty: boolean;
  isTarget: boolean;
}

export function Chip({ editor, index, bracket, isFaulty, isTarget }: Props) {
  const doc = editor.draft.doc.value;
  const token = editor.tokens[index];
  if (!token) return null;
  const block = findBlock(doc, token.blockId);
  const Icon = block && kindOf(block).icon;
  // Subtotals go by position, so they fit only the formula that was priced.
  const isPriced =
    editor.draft.status.value.is === "saved" &&
    insight.value?.revision === editor.draft.summary.value.revision;
  const opener = isPriced && (bracket?.partner ?? index) < index ? String(bracket?.partner) : "";
  const value = block
    ? own(insight.value?.worths, block.id)
    : own(insight.value?.subtotals, opener);
  const unit = block?.type === "variable" ? block.variableUnit : "";
  const open = () => {
    editor.select(index);
    if (editor.isEditable(index) && !isSlot(token)) editor.editing.value = { index };
    if (isSlot(token) && editor.optionFor(index)) editor.editing.value = { index };
  };
  return (
    <button
      type="button"
      class="chip"
      data-token={index}
      data-look={block ? kindOf(block).hue : isSlot(token) ? "slot" : token.type}
      data-depth={bracket && bracket.depth % 4}
      data-target={isTarget || undefined}
      data-faulty={isFaulty || undefined}
      aria-describedby={isFaulty ? "formula-problem" : undefined}
      tabIndex={index === editor.caret ? 0 : -1}
      onPointerDown={(event) => editor.dragToken(event, index)}
      onClick={open}
    >
      {Icon && <Icon size={14} />}
      <span class="clipped">{block?.name ?? textOf(editor, token, index)}</span>{" "}
      {value && (
        <small>
          {bracket && "= "}
          {showValue(value, doc.settings.locale)} {unit}
        </small>
      )}
    </button>
  );
}

function textOf(editor: FormulaEditor, token: Token, index: number): string {
  const { type, value = "" } = token;
  if (isSlot(token)) return value.slice(1).replaceAll("_", " ");
  if (type === "number") return showNumber(value, editor.draft.doc.value.settings.locale);
  if (type === "string") return `“${labelIn(editor.optionFor(index), value)}”`;
  if (type === "block") return "Deleted block";
  if (type === "mention") return `@${value}`;
  return type === "comma" ? "," : signOf(value);
}
