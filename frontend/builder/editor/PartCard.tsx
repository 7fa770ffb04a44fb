/** The card around an option's or a block's editor, and its link in the side list. */
import type { ComponentChildren } from "preact";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { kindOf } from "../draft/kinds";
import { pieceOf } from "../draft/pieces";
import type { Problem } from "../draft/problems";
import { type Block, collectionOf, type Option } from "../draft/types";
import { idsIn } from "../draft/uses";
import { Link } from "../router";
import { Alert, Card } from "../ui/layout";
import { deleteItem, Menu, moveItems } from "../ui/Menu";
import { toast } from "../ui/toasts";
import { removePart } from "./remove-part";

type Editable = Option | Block;

interface CardProps {
  part: Editable;
  /** The parts that it can change places with. */
  siblings: Editable[];
  children: ComponentChildren;
}

export function PartCard({ part, siblings, children }: CardProps) {
  const draft = useDraft();
  const swap = (to: number) => swapParts(draft, part, siblings[to] ?? part);
  const items = [
    ...moveItems(siblings, siblings.indexOf(part), swap),
    deleteItem(() => removePart(draft, part)),
  ];
  const menu = <Menu label={`More for ${part.name}`} items={items} />;
  const [problem] = problemsOf(draft, part);
  return (
    <Card title={part.name || "Unnamed"} lead={kindOf(part).name} actions={menu}>
      {children}
      <Alert text={problem && `Not saved yet. ${problem.message}`} isPinned />
    </Card>
  );
}

function swapParts(draft: Draft, a: Editable, b: Editable): void {
  const doc = draft.doc.value;
  const collection = collectionOf(a);
  const swapped = (doc[collection] as Editable[]).map((it) => (it === a ? b : it === b ? a : it));
  draft.set({ [collection]: swapped });
  const disables = (by: Editable, what: Editable) =>
    doc.rules.some(
      (it) => it.action === "disable" && it.blockId === what.id && idsIn(it.when).includes(by.id),
    );
  if (disables(a, b) && disables(b, a))
    toast("Where the defaults of these two rule each other out, the upper one keeps its own.");
}

/** The problems that keep a part from being saved, its own before those it causes in others. */
function problemsOf(draft: Draft, part: Editable): Problem[] {
  const piece = pieceOf(collectionOf(part), part.id);
  const holding = draft.problems.value.filter(({ holds }) => holds.includes(piece));
  return [...holding.filter(({ partId }) => partId === part.id), ...holding];
}

interface LinkProps {
  part: Editable;
  tab: string;
  isCurrent: boolean;
  onPointerDown?(event: PointerEvent): void;
}

export function PartLink({ part, tab, ...rest }: LinkProps) {
  const draft = useDraft();
  const Icon = kindOf(part).icon;
  return (
    <Link
      class="row part-link"
      href={`${draft.path}/${tab}/${encodeURIComponent(part.id)}`}
      {...rest}
    >
      <span class="part-icon" data-look={kindOf(part).hue}>
        <Icon size={14} />
      </span>
      <span class="clipped">{part.name || "Unnamed"}</span>
      {"enabled" in part && !part.enabled && <span class="badge">Off</span>}
      {problemsOf(draft, part).length > 0 && <span class="badge changed">Unfinished</span>}
    </Link>
  );
}
