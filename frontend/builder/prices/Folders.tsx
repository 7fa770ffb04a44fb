/** The side list of pricing blocks, where they are dragged into and out of groups. */
import type { ComponentChild } from "preact";
import { useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { typeOf } from "../draft/kinds";
import { blocksOf } from "../draft/queries";
import { same } from "../draft/same";
import type { Block, Doc } from "../draft/types";
import { groupsAround, nameOf, usersOf } from "../draft/uses";
import { PartLink } from "../editor/PartCard";
import { type Point, watchDrag } from "../ui/drag";
import { toast } from "../ui/toasts";

const TOP = "";

/** The groups that a block can go into: not itself, and none inside it. */
export function possibleGroups(doc: Doc, block: Block): Block[] {
  const inside = new Set([block.id]);
  for (const id of inside) {
    for (const member of doc.pricingBlocks) if (member.groupId === id) inside.add(member.id);
  }
  return blocksOf(doc, "price-group").filter(({ id }) => !inside.has(id));
}

/** Moves a block into a group, and says if that changes what is charged. */
export function moveToGroup(draft: Draft, block: Block, groupId: string | undefined): void {
  const chargedThrough = (it: Block) => {
    const doc = draft.doc.value;
    const chain = [it, ...groupsAround(doc, it)];
    const counted = chain.filter((_, depth) =>
      chain.slice(0, depth + 1).every((one) => one.enabled),
    );
    if (!doc.formulaTokens.length) return counted.length === chain.length ? ["the formula"] : [];
    return counted.filter(({ id }) => usersOf(doc, id).length).map(({ id }) => id);
  };
  const before = chargedThrough(block);
  draft.change(block, { groupId });
  const after = chargedThrough({ ...block, groupId });
  if (!typeOf(block).isAmount || same(before, after)) return;
  let effect = "is now charged in another place in the formula";
  if (!after.length) effect = "is no longer charged";
  else if (!before.length) effect = "is now charged";
  else if (after.length > before.length) effect = "is now charged more than once";
  toast(`Prices may change: ${nameOf(block)} ${effect}. Undo takes it back.`);
}

export function Folders({ current }: { current: Block }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const [drag, setDrag] = useState<{ over?: string } | null>(null);
  const lift = (press: PointerEvent, block: Block) => {
    const allowed = [TOP, ...possibleGroups(doc, block).map(({ id }) => id)];
    const folderAt = ({ x, y }: Point) => {
      const folder = document.elementFromPoint(x, y)?.closest<HTMLElement>("[data-folder]")
        ?.dataset.folder;
      return allowed.find((id) => id === folder);
    };
    watchDrag(press, {
      onMove(point) {
        setDrag(point && { over: folderAt(point) });
        return undefined;
      },
      onDrop(point) {
        const folder = folderAt(point);
        if (folder !== undefined) moveToGroup(draft, block, folder || undefined);
      },
    });
  };
  const membersOf = (groupId: string): ComponentChild[] =>
    doc.pricingBlocks
      .filter((block) => (block.groupId ?? TOP) === groupId)
      .map((block) => {
        const link = (
          <PartLink
            key={block.id}
            part={block}
            tab="prices"
            isCurrent={block === current}
            onPointerDown={(press) => lift(press, block)}
          />
        );
        if (block.type !== "price-group") return link;
        const members = membersOf(block.id);
        return (
          <div
            key={block.id}
            class="folder"
            data-folder={block.id}
            data-target={drag?.over === block.id || undefined}
          >
            {link}
            <div class="members">
              {members.length ? members : <p class="hint">Drag blocks here</p>}
            </div>
          </div>
        );
      });
  return (
    <nav
      class="parts"
      aria-label="Blocks"
      data-folder={TOP}
      data-target={drag?.over === TOP || undefined}
    >
      {membersOf(TOP)}
      {drag && <p class="hint drop-zone">Outside any group</p>}
    </nav>
  );
}
