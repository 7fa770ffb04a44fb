/** A drop-down list of choices. */
import { useLanguage } from "../words";
import type { Choice } from "./ChoiceList";
import type { ControlAttributes } from "./Field";

interface Props {
  attributes: ControlAttributes;
  choices: Choice[];
  value: string;
  onChange(value: string): void;
}

export function Select({ attributes, choices, value, onChange }: Props) {
  const { words } = useLanguage();
  const chosen = choices.find((choice) => choice.value === value);
  return (
    <>
      <select
        {...attributes}
        value={chosen ? value : ""}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {!chosen && (
          <option value="" disabled>
            {words.choose}
          </option>
        )}
        {choices.map(({ value, label, disabledBy }) => (
          <option key={value} value={value} disabled={!!disabledBy}>
            {disabledBy?.message ? `${label} (${disabledBy.message})` : label}
          </option>
        ))}
      </select>
      {chosen?.description && <p class="hint">{chosen.description}</p>}
    </>
  );
}
