import type { ComponentChild } from "preact";
import { useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import { blocksOf } from "../draft/queries";
import type { Block, Doc } from "../draft/types";
import { PartLink } from "../editor/PartCard";
import { type Point, watchDrag } from "../ui/drag";

const TOP = "";

/** The groups that a block can go into: not itself, and none inside it. */
export function possibleGroups(doc: Doc, block: Block): Block[] {
  const inside = new Set([block.id]);
  for (const id of inside) {
    for (const member of doc.pricingBlocks) if (member.groupId === id) inside.add(member.id);
  }
  return blocksOf(doc, "price-group").filter(({ id }) => !inside.has(id));
}

/** All blocks, with groups as folders to drag them into and out of. */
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
        if (folder !== undefined) draft.change(block, { groupId: folder || undefined });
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
