import { ArrowDownToLine, ArrowLeft, ArrowRight, Trash2 } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { api } from "../api";
import { useDraft } from "../draft/context";
import type { Token } from "../draft/types";
import { Uncharged } from "../prices/Uncharged";
import { AlwaysZero } from "../tables/AlwaysZero";
import { Button, IconButton, Tabs } from "../ui/buttons";
import { PageHeading } from "../ui/layout";
import { Canvas } from "./Canvas";
import { FormulaText } from "./FormulaText";
import { Palette } from "./Palette";
import { SyntaxHelp } from "./SyntaxHelp";
import { call, isSlot, operator, reference, slot } from "./tokens";
import { Workbench } from "./Workbench";

export function FormulaPage() {
  const draft = useDraft();
  const bench = useMemo(() => new Workbench(draft), [draft]);
  const [tab, setTab] = useState<"build" | "help">("build");
  const tabs = (
    <Tabs
      label="View"
      tabs={[
        ["build", "Build"],
        ["help", "Syntax help"],
      ]}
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
        <div class="workbench">
          <Palette bench={bench} />
          <FormulaCard bench={bench} />
        </div>
      )}
    </>
  );
}

function FormulaCard({ bench }: { bench: Workbench }) {
  const { draft, tokens, caret } = bench;
  const formula = draft.doc.value.formulaTokens;
  const problem = draft.problems.value.find(
    (it) => it.field === "formulaTokens" && it.tried.formulaTokens === formula,
  );
  const faultyIndex =
    problem?.tokenIndex && !bench.isBehindText ? Number(problem.tokenIndex) : undefined;
  const isUnfilled = isSlot(tokens[faultyIndex ?? -1]);
  useSplitText(bench);
  const addMinimum = () => {
    const wrapped = call("MAX", tokens, [slot("number")]);
    bench.apply({ tokens: wrapped, caret: wrapped.length - 2 });
  };
  return (
    <section class="card stack" aria-label="Formula">
      <Canvas bench={bench} faultyIndex={isUnfilled ? undefined : faultyIndex} />
      <div class="canvas-tools">
        <IconButton
          icon={ArrowLeft}
          label="Move left"
          disabled={caret < 1}
          onClick={() => bench.nudge(-1)}
        />
        <IconButton
          icon={ArrowRight}
          label="Move right"
          disabled={caret < 0 || caret === tokens.length - 1}
          onClick={() => bench.nudge(1)}
        />
        <IconButton
          icon={Trash2}
          label="Remove selected"
          disabled={caret < 0}
          onClick={() => bench.remove(caret)}
        />
        <Button look="quiet" icon={ArrowDownToLine} disabled={!tokens.length} onClick={addMinimum}>
          Minimum charge
        </Button>
      </div>
      <div id="formula-problem" class="verdict" aria-live="polite">
        {problem && (
          <p class={isUnfilled ? "notice" : "notice failed"}>
            {isUnfilled
              ? "Fill the dashed slots: drop a block on one, or click it and type a number."
              : problem.message}
          </p>
        )}
        {!problem && !formula.length && <SumOfAll bench={bench} />}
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
          onChange={(text) =>
            draft.edit((doc) => Object.assign(doc, { formulaTokens: text }), "formula")
          }
        />
      </div>
      <p id="canvas-keys" class="hint">
        With the keyboard: type numbers, operators or a block's name and Enter. Arrow keys move,
        Shift and an arrow reorder, and Delete removes.
      </p>
    </section>
  );
}

/** `MAX(x, 40,50)` is a sound formula, but hardly the one that was meant. */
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

function SumOfAll({ bench }: { bench: Workbench }) {
  const prices = bench.draft.doc.value.pricingBlocks.filter(
    (it) => it.type !== "variable" && !it.groupId,
  );
  const sum = prices.flatMap(({ id }) => [operator("+"), reference(id)]).slice(1);
  return (
    <div class="notice">
      <p>While this is empty, the price is all your prices added up.</p>
      {sum.length > 0 && <Button onClick={() => bench.add(sum)}>Start from that sum</Button>}
    </div>
  );
}

/** Text that cannot be saved yet still has tokens to show. */
function useSplitText(bench: Workbench): void {
  const formula = bench.draft.doc.value.formulaTokens;
  useEffect(() => {
    if (typeof formula !== "string") {
      bench.split.value = { text: "", tokens: formula };
      return;
    }
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const path = `${bench.draft.path}/pricing-formula/tokens`;
      // Text that has no tokens is reported by the save.
      const reply = await api<{ formulaTokens: Token[] }>("POST", path, { formula }).catch(
        () => null,
      );
      if (isCurrent && reply) bench.split.value = { text: formula, tokens: reply.formulaTokens };
    }, 60);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [formula]);
}
