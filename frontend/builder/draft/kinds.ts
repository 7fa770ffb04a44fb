/** What the builder asks of a block's type. Each type answers in its file in `prices/types/`. */
import { ListChecks, type LucideIcon } from "lucide-preact";
import type { ComponentChild } from "preact";
import type { OptionType } from "../../shared/api-types";
import type { Draft } from "./Draft";
import { isOption } from "./queries";
import type { Block, Doc, Option } from "./types";

/** What an option, or a type of block, is called and looks like. */
export interface Kind {
  name: string;
  hint: string;
  icon: LucideIcon;
  hue: "green" | "blue" | "pink" | "teal" | "amber" | "violet";
  /** Whether it is money that adds to a price, and not a size, a number or a choice. */
  isAmount: boolean;
}

/** Gives `owner` with the formula in one of its fields changed. */
export type WithFormula = <T>(owner: T, field: keyof T) => T;

export type NamedPrice = [key: string, price: { name: string; text: string }];

export interface BlockType<B extends Block = Block> extends Kind {
  Editor(props: { block: B }): ComponentChild;
  /** Opens the dialog that adds a new one. */
  askToAdd(draft: Draft): void;
  /** Whether a project has one at most. */
  isSingle?: boolean;
  /** The ids of the options and variables that pick its price, outside any formula. */
  keys(block: B, doc: Doc): (string | undefined)[];
  /** Passes each formula that it holds through `change`. */
  mapFormulas?(block: B, change: WithFormula): B;
  /** Its prices one by one, for a list of changes. */
  prices?(block: B, doc: Doc): NamedPrice[];
  /** The block once a choice is deleted, or null if it cannot do without that choice. */
  withoutChoice?(block: B, doc: Doc, option: Option, value: string): B | null;
}

export type BlockTypes = { [T in Block["type"]]: BlockType<Extract<Block, { type: T }>> };

/** Filled by `prices/types/index.ts`. Importing that here would make a circle with the editors. */
export const BLOCK_TYPES = {} as Record<Block["type"], BlockType>;

const OPTION: Kind = {
  name: "Option",
  hint: "Something to pick, such as a fabric or extras",
  icon: ListChecks,
  hue: "violet",
  isAmount: false,
};

export const OPTION_TYPES: Record<OptionType, string> = {
  dropdown: "Drop-down list (pick one)",
  "select-material": "Swatches (pick one)",
  "toggle-switch": "Buttons (pick one)",
  carousel: "Picture carousel (pick one)",
  checkbox: "Checkboxes (tick any)",
  modular: "Modules (count each)",
  "text-input": "Text (type anything)",
};

export function typeOf(block: Block): BlockType {
  return BLOCK_TYPES[block.type];
}

export function kindOf(block: Option | Block): Kind {
  return isOption(block) ? OPTION : typeOf(block);
}
