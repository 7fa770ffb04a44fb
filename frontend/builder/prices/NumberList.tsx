/** The editor of a variable that is one of a list of numbers. */
import { Plus, Trash2 } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { useCustomerFormulas } from "../customers/customer-formulas";
import { useDraft } from "../draft/context";
import { merge } from "../draft/merge";
import { blocksOf } from "../draft/queries";
import { same } from "../draft/same";
import type { Doc, ListedNumber, Variable } from "../draft/types";
import { tellInUse } from "../editor/remove-part";
import { listed } from "../text";
import { Button, IconButton } from "../ui/buttons";
import { NumberField, TextField } from "../ui/fields";
import { toast } from "../ui/toasts";
import * as numbers from "./listed-numbers";

/** A number that is being typed: the draft before the first keystroke, and after the last. */
interface Typing {
  index: number;
  start: Doc;
  variable: Variable;
  last: Doc;
  value: string | undefined;
}

export function NumberList({ variable }: { variable: Variable }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const options = variable.variableOptions ?? [];
  const [effects, setEffects] = useState<Effects | null>(null);
  const typing = useRef<Typing | null>(null);
  const set = (next: ListedNumber[], topic?: string, own = variable) => {
    typing.current = null;
    draft.set(numbers.withList(doc, own, next), topic);
  };
  // Each keystroke starts again from the number that was there, as one on the way may be another's.
  const renumber = (index: number, value: string | undefined) => {
    const isUndone =
      numbers.canonical(typing.current?.value) !== numbers.canonical(options[index]?.value);
    if (typing.current?.index !== index || isUndone)
      typing.current = { index, start: doc, variable, last: doc, value: options[index]?.value };
    const { start, variable: former, last } = typing.current;
    const list = former.variableOptions ?? [];
    const old = numbers.canonical(list[index]?.was ?? list[index]?.value);
    if (old) {
      const unread = numbers.unparsedUsersOf(doc, variable);
      if (unread.length)
        return toast(`Finish ${listed(unread)} first, so that it can follow the new number.`, true);
      if (last === start)
        setEffects({
          list,
          followers: [
            ...numbers.usersOfNumber(start, former, (it) => it === old),
            ...numbers.tablesFollowing(start, former),
          ],
          readers: numbers.calculationsWith(start, former),
        });
    }
    const next = numbers.withList(start, former, numbers.withNumber(list, index, value));
    typing.current = { ...typing.current, last: next, value };
    draft.set(merge(last, next, doc), `${variable.id} number ${index}`);
  };
  const stopTyping = () => {
    typing.current = null;
  };
  const remove = (option: ListedNumber, index: number) => {
    const number = numbers.canonical(option.was ?? option.value);
    const users = number ? numbers.usersOfNumber(doc, variable, (it) => it === number) : [];
    if (users.length) return tellInUse(option.label || `${number}`, users);
    const isDefault = number && numbers.canonical(variable.variableDefaultValue) === number;
    const own = isDefault ? { ...variable, variableDefaultValue: undefined } : variable;
    const rest = options.toSpliced(index, 1);
    set(rest, undefined, own);
    const [first] = rest;
    if (first && (isDefault || (!index && variable.variableDefaultValue === undefined)))
      toast(
        `That was the default. It is now ${first.label || first.value}, so the first price changes.`,
      );
  };
  return (
    <div class="variants" onFocusOut={stopTyping}>
      <h3>What shoppers pick, and the number that it stands for</h3>
      {options.map((option, index) => (
        <div key={index} class="inline-fields">
          <TextField
            label={`Label ${index + 1}`}
            isLabelHidden
            placeholder="Label"
            value={option.label}
            onChange={(label) =>
              set(options.with(index, { ...option, label }), `${variable.id} label ${index}`)
            }
          />
          <NumberField
            label={`Number ${index + 1}`}
            isLabelHidden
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
      <UnlistedNumbers doc={doc} only={variable} />
      {effects && !same(effects.list, options) && (
        <EffectsNotice variable={variable} {...effects} />
      )}
    </div>
  );
}

/** Warns of tests for a number that a list lacks: in all lists, or `only` one. */
export function UnlistedNumbers({ doc, only }: { doc: Doc; only?: Variable }) {
  const lists = only ? [only] : blocksOf(doc, "variable");
  return lists.map((variable) => {
    if (variable.variableType !== "select") return null;
    const known = variable.variableOptions?.map((it) => numbers.canonical(it.was ?? it.value));
    const stray = numbers.usersOfNumber(doc, variable, (number) => !known?.includes(number));
    return (
      stray.length > 0 && (
        <p key={variable.id} class="notice warning">
          {variable.name} is tested for a number that is not on its list, in {listed(stray)}.
        </p>
      )
    );
  });
}

/** In words, what follows a changed number, and what uses the number itself. */
interface Effects {
  /** As it was before the change. */
  list: ListedNumber[];
  followers: string[];
  readers: string[];
}

function EffectsNotice({ variable, followers, ...own }: Effects & { variable: Variable }) {
  const draft = useDraft();
  const customerFormulas = useCustomerFormulas(draft).filter((it) =>
    it.blockIds.includes(variable.id),
  );
  const readers = [...own.readers, ...new Set(customerFormulas.map(({ owner }) => owner))];
  if (!followers.length && !readers.length) return null;
  return (
    <p class={readers.length ? "notice warning" : "notice"} role="status">
      {followers.length > 0 && `The new number has replaced the old one in ${listed(followers)}. `}
      {readers.length > 0 &&
        `The number itself is used by ${listed(readers)}, where prices may change. Check that they are as you mean.`}
    </p>
  );
}
