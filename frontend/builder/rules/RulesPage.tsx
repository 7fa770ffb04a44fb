/** A project's Rules page, where each rule is edited as a sentence. */
import { GitBranch, Plus, Trash2, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { useDraft, usePart } from "../draft/context";
import { pieceOf } from "../draft/pieces";
import { blocksOf, isOption } from "../draft/queries";
import { newId, type Rule } from "../draft/types";
import { hasTarget } from "../draft/uses";
import { FormulaText } from "../formula/FormulaText";
import { ValueField } from "../prices/VariableEditor";
import { Button, IconButton } from "../ui/buttons";
import { namedChoices } from "../ui/choices";
import type { Binding } from "../ui/Form";
import { CheckList, NumberField, SelectField, TextField } from "../ui/fields";
import { Card, Empty, PageHeading } from "../ui/layout";
import { toast } from "../ui/toasts";
import {
  type Condition,
  type Conditions,
  firstCondition,
  fromTokens,
  subjectsOf,
  testsFor,
  toTokens,
  valuesFor,
} from "./conditions";
import { ACTIONS, describeRule } from "./describe";
import { HiddenPrices } from "./HiddenPrices";

export function RulesPage() {
  const draft = useDraft();
  const { rules } = draft.doc.value;
  const [subject] = subjectsOf(draft.doc.value);
  const when = subject ? toTokens({ joiner: "&&", all: [firstCondition(subject)] }) : "";
  const addRule = () =>
    draft.edit((doc) => doc.rules.unshift({ id: newId("rule"), when, action: "hide" }));
  const add = (
    <Button icon={Plus} onClick={addRule}>
      Add a rule
    </Button>
  );
  return (
    <>
      <PageHeading
        title="Rules"
        lead="What does not go together. Their order does not matter."
        actions={rules.length > 0 && add}
      />
      {rules.map((rule) => (
        <RuleCard key={rule.id} rule={rule} />
      ))}
      {!rules.length && (
        <Empty
          icon={GitBranch}
          title="Everything goes with everything"
          lead="A rule hides a choice, greys it out or refuses an order. For example: when Width is over 2000, hide Manual."
          actions={add}
        />
      )}
    </>
  );
}

function RuleCard({ rule }: { rule: Rule }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const bind = usePart(rule);
  const [wantsText, setWantsText] = useState(false);
  const conditions = fromTokens(doc, rule.when);
  const problem = draft.problems.value.find(({ holds }) =>
    holds.includes(pieceOf("rules", rule.id)),
  );
  const isUnfilled =
    problem?.code === "invalid-token" || (problem?.path === "blockId" && !rule.blockId);
  const targets = [...doc.optionBlocks, ...blocksOf(doc, "variable")];
  const target = hasTarget(rule) ? targets.find(({ id }) => id === rule.blockId) : undefined;
  const changeAction = (action: Rule["action"]) => {
    if (hasTarget(rule) && hasTarget({ action })) return draft.change(rule, { action });
    draft.change(rule, { action, blockId: undefined, values: undefined });
    if (target) toast(`The rule no longer names ${target.name}. Undo brings that back.`);
  };
  const write = (text: string) => {
    setWantsText(true);
    draft.change(rule, { when: text });
  };
  const setConditions = (next: Conditions) => {
    const when = toTokens(next);
    draft.edit((it) => Object.assign(it.rules[doc.rules.indexOf(rule)] ?? {}, { when }), rule.id);
  };
  const actions = (
    <>
      {conditions && (
        <Button look="quiet" onClick={() => setWantsText(!wantsText)}>
          {wantsText ? "Use drop-downs" : "Write as formula"}
        </Button>
      )}
      <IconButton
        icon={Trash2}
        label="Delete rule"
        onClick={() => draft.edit((it) => it.rules.splice(doc.rules.indexOf(rule), 1))}
      />
    </>
  );
  return (
    <Card title={describeRule(doc, rule)} actions={actions}>
      {conditions && !wantsText ? (
        <ConditionRows value={conditions} onChange={setConditions} />
      ) : (
        <FormulaText
          label="When"
          example="width * drop > 4000000"
          value={rule.when}
          problem={problem?.path === "when" ? problem : undefined}
          onChange={write}
        />
      )}
      <div class="sentence">
        <span class="lead-word">then</span>
        <SelectField
          label="Action"
          isLabelHidden
          choices={ACTIONS}
          {...bind("action")}
          onChange={changeAction}
        />
        {hasTarget(rule) && (
          <SelectField
            label="What"
            isLabelHidden
            choices={namedChoices(targets)}
            value={rule.blockId ?? ""}
            onChange={(blockId) => draft.change(rule, { blockId, values: undefined })}
          />
        )}
      </div>
      {target && valuesFor(target).length > 0 && (
        <CheckList
          label="Only these choices"
          hint="With none ticked, the rule is about all of it."
          choices={valuesFor(target)}
          {...bind("values")}
          value={rule.values ?? []}
        />
      )}
      {target?.type === "variable" && rule.action === "hide" && !rule.values?.length && (
        <ValueField
          variable={target}
          field="variableHiddenValue"
          label={`While hidden, ${target.name} counts as`}
          unset="Its default"
        />
      )}
      {isOption(target) && rule.action === "hide" && !rule.values?.length && (
        <HiddenPrices option={target} />
      )}
      {rule.action !== "hide" && (
        <div class="field-row">
          <TextField label="What shoppers are told" {...bind("message")} />
          {rule.action === "forbid" && (
            <SelectField
              label="Shown beside"
              choices={namedChoices(targets, "The price")}
              {...bind("blockId")}
              value={rule.blockId ?? ""}
            />
          )}
        </div>
      )}
      {problem && (
        <p class={isUnfilled ? "notice" : "notice failed"} role="status">
          {isUnfilled ? "Fill in the rule, and it is saved." : `Not saved yet. ${problem.message}`}
        </p>
      )}
    </Card>
  );
}

function ConditionRows({ value: { joiner, all }, onChange }: Binding<Conditions>) {
  const doc = useDraft().doc.value;
  const subjects = subjectsOf(doc);
  return all.map((condition, index) => {
    const { subject } = condition;
    const set = (fields: Partial<Condition>) =>
      onChange({ joiner, all: all.with(index, { ...condition, ...fields }) });
    const value = {
      label: "Value",
      isLabelHidden: true,
      value: condition.value,
      onChange: (it = "") => set({ value: it }),
    };
    return (
      <div key={index} class="sentence">
        {index ? (
          <span class="lead-word">
            <SelectField
              label="Joined by"
              isLabelHidden
              choices={{ "&&": "and", "||": "or" }}
              value={joiner}
              onChange={(it) => onChange({ joiner: it, all })}
            />
          </span>
        ) : (
          <span class="lead-word">When</span>
        )}
        <SelectField
          label="Subject"
          isLabelHidden
          choices={namedChoices(subjects)}
          value={subject.id}
          onChange={(id) => set(firstCondition(subjects.find((it) => it.id === id) ?? subject))}
        />
        <SelectField
          label="Test"
          isLabelHidden
          choices={testsFor(subject)}
          value={condition.test}
          onChange={(test) => set({ test })}
        />
        {valuesFor(subject).length ? (
          <SelectField choices={valuesFor(subject)} {...value} />
        ) : (
          <NumberField
            locale={doc.settings.locale}
            unit={subject.type === "variable" ? subject.variableUnit : ""}
            {...value}
            value={condition.value || undefined}
          />
        )}
        {index ? (
          <IconButton
            icon={X}
            label="Remove condition"
            onClick={() => onChange({ joiner, all: all.toSpliced(index, 1) })}
          />
        ) : (
          <IconButton
            icon={Plus}
            label="Add a condition"
            onClick={() => onChange({ joiner, all: [...all, firstCondition(subject)] })}
          />
        )}
      </div>
    );
  });
}
