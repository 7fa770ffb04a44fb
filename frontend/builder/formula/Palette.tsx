/** The blocks, operators and functions that can be put into the formula. */
import { Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { type Kind, kindOf } from "../draft/kinds";
import type { Doc, Token } from "../draft/types";
import { unchargedBlocks } from "../draft/uses";
import { Link } from "../router";
import { moveFocus } from "../ui/buttons";
import type { FormulaEditor } from "./FormulaEditor";
import { signOf, syntax } from "./syntax";
import { CLOSE, COMMA, call, OPEN, operator, slot, tokensFor } from "./tokens";

interface Item {
  text: string;
  /** Of the block or option that it stands for. */
  kind?: Kind;
  look: Kind["hue"] | "number" | "operator" | "function";
  hint: string;
  tokens: Token[];
  /** Whether it is left out until it is searched for, or all are shown. */
  isRare?: boolean;
  isUncharged?: boolean;
}

const COMMON_OPERATORS = ["+", "-", "*", "/", ">", "<", "=="];
const COMMON_FUNCTIONS = ["IF", "MIN", "MAX", "ROUND", "CEIL", "SEGMENT", "TIER"];

function sections(doc: Doc): [title: string, items: Item[]][] {
  const uncharged = new Set<unknown>(unchargedBlocks(doc));
  const blocks = [...doc.pricingBlocks, ...doc.optionBlocks].map((block): Item => {
    const isUncharged = uncharged.has(block);
    const kind = kindOf(block);
    const hint = kind.name + (isUncharged ? ". Not in the formula, so not charged." : "");
    return { text: block.name, kind, look: kind.hue, hint, tokens: tokensFor(block), isUncharged };
  });
  const place = (name: string) => [...COMMON_OPERATORS, name].indexOf(name);
  const operators = syntax.value.operators
    .filter(({ name, operands }) => operands !== "1" || name === "!")
    .toSorted((a, b) => place(a.name) - place(b.name))
    .map(({ name, summary }): Item => {
      const tokens =
        name === "? :"
          ? [operator("?"), slot("then"), operator(":"), slot("else")]
          : [operator(name)];
      const isRare = !COMMON_OPERATORS.includes(name);
      return { text: signOf(name), look: "operator", hint: summary, tokens, isRare };
    });
  const functions = syntax.value.functions.map(({ name, summary, slots }): Item => {
    const tokens = call(name, ...slots.map((one) => [slot(one)]));
    const isRare = !COMMON_FUNCTIONS.includes(name);
    return { text: name, look: "function", hint: summary, tokens, isRare };
  });
  const comma = [COMMA, slot("value")];
  const maths: Item[] = [
    { text: "Number", look: "number", hint: "A number that you type", tokens: [slot("number")] },
    ...operators,
    { text: "(", look: "operator", hint: "Opens a bracket", tokens: [OPEN] },
    { text: ")", look: "operator", hint: "Closes a bracket", tokens: [CLOSE] },
    { text: ",", look: "operator", hint: "One more argument", tokens: comma, isRare: true },
  ];
  return [
    ["Prices", blocks.filter((item) => item.kind?.isAmount)],
    ["Sizes and options", blocks.filter((item) => !item.kind?.isAmount)],
    ["Maths", maths],
    ["Functions", functions],
  ];
}

export function Palette({ editor }: { editor: FormulaEditor }) {
  const [showsAll, setShowsAll] = useState(false);
  const search = editor.search.value
    .trim()
    .replace(/^[@$#]/, "")
    .toLowerCase();
  const isShown = (item: Item) =>
    search ? item.text.toLowerCase().includes(search) : showsAll || !item.isRare;
  const shown = sections(editor.draft.doc.value).map(
    ([title, items]) => [title, items.filter(isShown)] as const,
  );
  const rank = ({ text }: Item) =>
    -Number(text.toLowerCase() === search) - Number(text.toLowerCase().startsWith(search));
  const best = search
    ? shown.flatMap(([, items]) => items).toSorted((a, b) => rank(a) - rank(b))[0]
    : undefined;
  const onSearchKey = (event: KeyboardEvent) => {
    if (event.key !== "Escape" && !(event.key === "Enter" && best)) return;
    event.preventDefault();
    editor.search.value = "";
    if (event.key === "Enter" && best) editor.add(best.tokens);
    else editor.focusCaret();
  };
  return (
    <section
      class="palette card stack"
      aria-label="Palette"
      onKeyDown={(event) => moveFocus(event, ".chip")}
    >
      <input
        type="search"
        aria-label="Find a block or function"
        placeholder="Find a block or function"
        ref={(field) => {
          editor.searchField = field;
        }}
        value={editor.search.value}
        onInput={(event) => {
          editor.search.value = event.currentTarget.value;
        }}
        onKeyDown={onSearchKey}
      />
      {search && !best && <p class="hint">Nothing is called that.</p>}
      {shown.map(([title, items]) =>
        search && !items.length ? null : (
          <div key={title}>
            <h2>{title}</h2>
            <div class="chips">
              {items.map((item, index) => (
                <PaletteChip key={index} editor={editor} item={item} isBest={item === best} />
              ))}
              {!items.length && (
                <Link
                  class="button quiet"
                  href={`${editor.draft.path}/${title === "Prices" ? "prices" : "options"}`}
                >
                  <Plus size={16} /> Add the first
                </Link>
              )}
            </div>
          </div>
        ),
      )}
      {!search && (
        <button type="button" class="link" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : "Show all operators and functions"}
        </button>
      )}
    </section>
  );
}

function PaletteChip(props: { editor: FormulaEditor; item: Item; isBest: boolean }) {
  const { editor, item, isBest } = props;
  const Icon = item.kind?.icon;
  const onClick = (event: MouseEvent) => {
    // From the keyboard the focus stays here, for the next pick.
    editor.add(item.tokens, event.detail > 0 || !!editor.search.value);
    editor.search.value = "";
  };
  return (
    <button
      type="button"
      class="chip"
      data-look={item.look}
      data-target={isBest || undefined}
      data-uncharged={item.isUncharged || undefined}
      title={item.hint}
      onPointerDown={(event) => editor.dragIn(event, item.tokens)}
      onClick={onClick}
    >
      {Icon && <Icon size={14} />}
      <span class="clipped">{item.text}</span>
    </button>
  );
}
