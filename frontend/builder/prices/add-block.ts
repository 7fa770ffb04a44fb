/** What the dialogs that add a pricing block have in common. */
import type { Draft } from "../draft/Draft";
import { type Block, newId } from "../draft/types";
import { go } from "../router";

export const common = (name: string) => ({ id: newId("pb"), name: name.trim(), enabled: true });

export function add(draft: Draft, block: Block, tab = "prices"): void {
  draft.edit((doc) => doc.pricingBlocks.push(block));
  go(`${draft.path}/${tab}/${block.id}`);
}
