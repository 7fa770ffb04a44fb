/** Deletes an option or a block, after checking what uses it. */
import type { Draft } from "../draft/Draft";
import { typeOf } from "../draft/kinds";
import { isOption } from "../draft/queries";
import type { Block, Doc, Option } from "../draft/types";
import { groupsAround, membersOf, nameOf, reachedIds, usersOf } from "../draft/uses";
import { listed } from "../text";
import { confirmDanger, tell } from "../ui/dialogs";
import { toast } from "../ui/toasts";

export function tellInUse(name: string, users: string[]): void {
  tell(
    `${name} is in use`,
    <p>
      It is needed by {listed(users)}. Take it out there first, so that no price changes unnoticed.
    </p>,
  );
}

/** Refuses if something needs the part, and asks first if prices would change. */
export function removePart(draft: Draft, part: Option | Block): void {
  const remove = () => {
    draft.edit((doc) => {
      const groupId = isOption(part) ? undefined : part.groupId;
      for (const block of doc.pricingBlocks) if (block.groupId === part.id) block.groupId = groupId;
      for (const rule of doc.rules) if (rule.blockId === part.id) rule.blockId = undefined;
      doc.optionBlocks = doc.optionBlocks.filter(({ id }) => id !== part.id);
      doc.pricingBlocks = doc.pricingBlocks.filter(({ id }) => id !== part.id);
    });
    toast(`Deleted ${part.name}. Undo brings it back.`);
  };
  const users = usersOf(draft.doc.value, part.id);
  const effect = isOption(part) ? undefined : effectOnPrices(draft, part);
  if (users.length) tellInUse(part.name, users);
  else if (effect)
    confirmDanger(`Delete ${part.name}?`, effect, "Delete and change prices", remove);
  else remove();
}

/** How deleting a block changes prices, if it does. It may be in a sum that no formula names. */
function effectOnPrices(draft: Draft, block: Block): string | undefined {
  const doc = draft.doc.value;
  if (!typeOf(block).isAmount) return undefined;
  const groups = groupsAround(doc, block);
  // A formula that is unfinished on screen does not yet say what it uses.
  const isCharged = [doc, draft.saved.value].some((it) => reachedIds(it).has(block.id));
  const used = groups.find((group) => usersOf(doc, group.id).length);
  if (!isCharged && !used) return undefined;
  if (block.type === "price-group") return effectOfGroup(doc, block);
  if (!block.enabled) return undefined;
  const how = used
    ? `It is in the group ${nameOf(used)}, which is used by ${listed(usersOf(doc, used.id))}.`
    : "With no formula, all blocks are added up.";
  return `${how} Prices will change, as ${nameOf(block)} will no longer be part of them.`;
}

/** How deleting a group changes prices. Its members move up, which matters only if it was off. */
function effectOfGroup(doc: Doc, group: Block): string | undefined {
  const members = membersOf(doc, group.id).filter(({ enabled }) => enabled);
  if (group.enabled || !members.length) return undefined;
  return `This group is off. Without it, prices will change to include ${listed(members.map(nameOf))}.`;
}
