import { Plus, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { useOutsideFormulas } from "../customers/outside-formulas";
import { useDraft } from "../draft/context";
import type { ListedNumber, Variable } from "../draft/types";
import { tellInUse } from "../editor/remove-part";
import { listed } from "../text";
import { Button, IconButton } from "../ui/buttons";
import { NumberField, TextField } from "../ui/fields";
import { namersOf, plain, readersOf, withList, withNumber } from "./listed-numbers";

/** The choices of a variable that is one of a list of numbers. */
export function NumberList({ variable }: { variable: Variable }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const options = variable.variableOptions ?? [];
  const [isRenumbered, setRenumbered] = useState(false);
  const set = (next: ListedNumber[], topic?: string, own = variable) =>
    draft.edit((it) => Object.assign(it, withList(doc, own, next)), topic);
  const renumber = (index: number, value: string | undefined) => {
    if (plain(options[index]?.value) && !options[index]?.was) setRenumbered(true);
    set(withNumber(options, index, value), `${variable.id} number ${index}`);
  };
  const remove = (option: ListedNumber, index: number) => {
    const number = plain(option.was ?? option.value);
    const users = number ? namersOf(doc, variable, (it) => it === number) : [];
    if (users.length) return tellInUse(option.label || `${number}`, users);
    const isDefault = number && plain(variable.variableDefaultValue) === number;
    const own = isDefault ? { ...variable, variableDefaultValue: undefined } : variable;
    set(options.toSpliced(index, 1), undefined, own);
  };
  const known = options.map((it) => plain(it.was ?? it.value));
  const stray = namersOf(doc, variable, (number) => !known.includes(number));
  return (
    <div class="variants">
      <h3>What shoppers pick, and the number that it stands for</h3>
      {options.map((option, index) => (
        <div key={index} class="inline-fields">
          <TextField
            label={`Label ${index + 1}`}
            isLabelUnseen
            placeholder="Label"
            value={option.label}
            onChange={(label) =>
              set(options.with(index, { ...option, label }), `${variable.id} label ${index}`)
            }
          />
          <NumberField
            label={`Number ${index + 1}`}
            isLabelUnseen
            placeholder="Number"
            locale={doc.settings.locale}
            value={option.value}
            onChange={(value) => renumber(index, value)}
          />
          <IconButton
            icon={Trash2}
            label={`Remove number ${index + 1}`}
            onClick={() => remove(option, index)}
          />
        </div>
      ))}
      <div>
        <Button look="quiet" icon={Plus} onClick={() => set([...options, {}])}>
          Add a number
        </Button>
      </div>
      {stray.length > 0 && (
        <p class="notice warning">
          {variable.name} is tested for a number that is not on this list, in {listed(stray)}.
        </p>
      )}
      {isRenumbered && <Effects variable={variable} />}
    </div>
  );
}

function Effects({ variable }: { variable: Variable }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const followers = namersOf(doc, variable, () => true);
  const outside = useOutsideFormulas(draft).filter((it) => it.blockIds.includes(variable.id));
  const readers = [...readersOf(doc, variable), ...new Set(outside.map(({ owner }) => owner))];
  if (!followers.length && !readers.length) return null;
  return (
    <p class={readers.length ? "notice warning" : "notice"} role="status">
      {followers.length > 0 &&
        `Tests for a choice follow its new number, in ${listed(followers)}. `}
      {readers.length > 0 &&
        `The number itself is used by ${listed(readers)}, where prices may change. Check that they are as you mean.`}
    </p>
  );
}
