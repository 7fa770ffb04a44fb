/** A project's Formula page: the palette, the formula as chips, and the same as text. */
import { ArrowDownToLine, ArrowLeft, ArrowRight, Trash2 } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { SplitFormulaReply } from "../../shared/openapi";
import { api } from "../api";
import { useDraft } from "../draft/context";
import { typeOf } from "../draft/kinds";
import type { Token } from "../draft/types";
import { Uncharged } from "../prices/Uncharged";
import { AlwaysZero } from "../tables/AlwaysZero";
import { Button, IconButton, Tabs } from "../ui/buttons";
import { PageHeading } from "../ui/layout";
import { Canvas } from "./Canvas";
import { FormulaEditor } from "./FormulaEditor";
import { FormulaText } from "./FormulaText";
import { Palette } from "./Palette";
import { SyntaxHelp } from "./SyntaxHelp";
import { call, isSlot, operator, reference, slot } from "./tokens";

export function FormulaPage() {
  const draft = useDraft();
  const editor = useMemo(() => new FormulaEditor(draft), [draft]);
  const [tab, setTab] = useState<"build" | "help">("build");
  const tabs = (
    <Tabs
      label="View"
      tabs={{ build: "Build", help: "Syntax help" }}
      current={tab}
      onPick={setTab}
    />
  );
  return (
    <>
      <PageHeading title="Formula" lead="How your blocks add up to the price." actions={tabs} />
      {tab === "help" ? (
        <SyntaxHelp />
      ) : (
        <div class="formula-editor">
          <Palette editor={editor} />
          <FormulaCard editor={editor} />
        </div>
      )}
    </>
  );
}

function FormulaCard({ editor }: { editor: FormulaEditor }) {
  const { draft, tokens, caret } = editor;
  const formula = draft.doc.value.formulaTokens;
  const problem = draft.problems.value.find(
    (it) => it.field === "formulaTokens" && it.tried.formulaTokens === formula,
  );
  const faultyIndex =
    problem?.tokenIndex && !editor.isBehindText ? Number(problem.tokenIndex) : undefined;
  const isUnfilled = isSlot(tokens[faultyIndex ?? -1]);
  useSplitText(editor);
  const addMinimum = () => {
    const wrapped = call("MAX", tokens, [slot("number")]);
    editor.apply({ tokens: wrapped, caret: wrapped.length - 2 });
  };
  return (
    <section class="card stack" aria-label="Formula">
      <Canvas editor={editor} faultyIndex={isUnfilled ? undefined : faultyIndex} />
      <div class="canvas-tools">
        <IconButton
          icon={ArrowLeft}
          label="Move left"
          disabled={caret < 1}
          onClick={() => editor.nudge(-1)}
        />
        <IconButton
          icon={ArrowRight}
          label="Move right"
          disabled={caret < 0 || caret === tokens.length - 1}
          onClick={() => editor.nudge(1)}
        />
        <IconButton
          icon={Trash2}
          label="Remove selected"
          disabled={caret < 0}
          onClick={() => editor.remove(caret)}
        />
        <Button look="quiet" icon={ArrowDownToLine} disabled={!tokens.length} onClick={addMinimum}>
          Minimum charge
        </Button>
      </div>
      <div id="formula-problem" class="formula-problems" aria-live="polite">
        {problem && (
          <p class={isUnfilled ? "notice" : "notice failed"}>
            {isUnfilled
              ? "Fill the dashed slots: drop a block on one, or click it and type a number."
              : problem.message}
          </p>
        )}
        {!problem && !formula.length && <SumOfAll editor={editor} />}
        {!problem && <SplitNumber tokens={tokens} />}
        {draft.status.value.is === "saved" && <Uncharged />}
        <AlwaysZero />
      </div>
      <div class="field">
        <h2>As text</h2>
        <FormulaText
          label="As text"
          example="@Base_Price + width * 2.5"
          value={formula}
          problem={problem}
          onChange={(text) => draft.set({ formulaTokens: text }, "formula")}
        />
      </div>
      <p id="canvas-keys" class="hint">
        With the keyboard: type numbers, operators or a block's name and Enter. Arrow keys move,
        Shift and an arrow reorder, and Delete removes.
      </p>
    </section>
  );
}

/** Warns of `MAX(x, 40,50)`, which is valid but was probably meant as a decimal comma. */
function SplitNumber({ tokens }: { tokens: Token[] }) {
  const isWhole = (token?: Token) => token?.type === "number" && /^\d+$/.test(token.value ?? "");
  const at = tokens.findIndex(
    (token, index) =>
      token.type === "comma" &&
      isWhole(tokens[index - 1]) &&
      isWhole(tokens[index + 1]) &&
      tokens[index + 1]?.space === "",
  );
  if (at < 0) return null;
  const [left, right] = [tokens[at - 1]?.value, tokens[at + 1]?.value];
  return (
    <p class="notice warning">
      “{left},{right}” counts as two numbers, {left} and {right}. For one, write {left}.{right} or{" "}
      {left}
      {right}.
    </p>
  );
}

function SumOfAll({ editor }: { editor: FormulaEditor }) {
  const prices = editor.draft.doc.value.pricingBlocks.filter(
    (it) => typeOf(it).isAmount && !it.groupId,
  );
  const sum = prices.flatMap(({ id }) => [operator("+"), reference(id)]).slice(1);
  return (
    <div class="notice">
      <p>While this is empty, the price is all your prices added up.</p>
      {sum.length > 0 && <Button onClick={() => editor.add(sum)}>Start from that sum</Button>}
    </div>
  );
}

/** Has the server split typed text into tokens, so that an unsaved formula shows as chips. */
function useSplitText(editor: FormulaEditor): void {
  const formula = editor.draft.doc.value.formulaTokens;
  useEffect(() => {
    if (typeof formula !== "string") {
      editor.split.value = { text: "", tokens: formula };
      return;
    }
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const path = `${editor.draft.path}/pricing-formula/tokens`;
      // Text that has no tokens is reported by the save.
      const reply = await api<SplitFormulaReply>("POST", path, { formula }).catch(() => null);
      if (isCurrent && reply) editor.split.value = { text: formula, tokens: reply.formulaTokens };
    }, 60);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [formula]);
}
