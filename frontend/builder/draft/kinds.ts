/** What each kind of block is called and looks like. */
import { Blocks, Folder, ListChecks, type LucideIcon, Ruler, Table2, Tag } from "lucide-preact";
import type { OptionType } from "../../shared/api-types";
import { isOption } from "./queries";
import type { Block, Option } from "./types";

export type Kind = Block["type"] | "option";

export const KINDS: Record<Kind, { name: string; hint: string; icon: LucideIcon }> = {
  "base-price": {
    name: "Base price",
    hint: "The fixed amount that every order starts from",
    icon: Tag,
  },
  "price-table": {
    name: "Price table",
    hint: "Prices by choice or size, as a list or a grid",
    icon: Table2,
  },
  "unique-price": {
    name: "Unique price",
    hint: "A price for each count of one module",
    icon: Blocks,
  },
  variable: { name: "Size or number", hint: "A width, a quantity, a margin, an area", icon: Ruler },
  "price-group": { name: "Group", hint: "A folder, worth the sum of what is in it", icon: Folder },
  option: {
    name: "Option",
    hint: "Something to pick, such as a fabric or extras",
    icon: ListChecks,
  },
};

export const OPTION_TYPES = Object.entries({
  dropdown: "Drop-down list (pick one)",
  "select-material": "Swatches (pick one)",
  "toggle-switch": "Buttons (pick one)",
  carousel: "Picture carousel (pick one)",
  checkbox: "Checkboxes (tick any)",
  modular: "Modules (count each)",
  "text-input": "Text (type anything)",
} satisfies Record<OptionType, string>) as [OptionType, string][];

export function kindOf(block: Option | Block): Kind {
  return isOption(block) ? "option" : block.type;
}
