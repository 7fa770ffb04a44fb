/** The control of a modular option: a counter for each kind of piece. */
import { useId } from "preact/hooks";
import type { Counts } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import { own } from "../../shared/own";
import { Caption, type Choice, Sample } from "./ChoiceList";
import { Counter } from "./Counter";
import { useNumberInput } from "./number-input";

interface Props {
  choices: Choice[];
  counts: Counts;
  onChange(counts: Counts): void;
}

export function Modules({ choices, counts, onChange }: Props) {
  return (
    <div class="modules">
      {choices.map((choice) => (
        <Module
          key={choice.value}
          choice={choice}
          count={own(counts, choice.value) ?? "0"}
          onChange={(count) => onChange({ ...counts, [choice.value]: String(count) })}
        />
      ))}
    </div>
  );
}

interface ModuleProps {
  choice: Choice;
  count: Decimal;
  onChange(count: Decimal | number): void;
}

function Module({ choice, count, onChange }: ModuleProps) {
  const id = useId();
  const max = choice.disabledBy ? 0 : Number(choice.maxCount ?? Infinity);
  return (
    <div class="module">
      <Sample choice={choice} />
      <span id={id}>
        <Caption choice={choice} />
      </span>
      <Counter value={Number(count)} min={0} max={max} labelId={id} onChange={onChange}>
        <input
          inputMode="numeric"
          aria-labelledby={id}
          disabled={!max && count === "0"}
          onFocus={(event) => event.currentTarget.select()}
          {...useNumberInput(count, onChange, (text) => text || "0")}
        />
      </Counter>
    </div>
  );
}
