import { ArrowDown, ArrowUp, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { KINDS, kindOf } from "../draft/kinds";
import { same } from "../draft/merge";
import { usersOf } from "../draft/queries";
import { type Block, collectionOf, type Option } from "../draft/types";
import { Link } from "../router";
import { listed } from "../text";
import { tell } from "../ui/dialogs";
import { Card } from "../ui/layout";
import { Menu } from "../ui/Menu";
import { toast } from "../ui/toasts";

type Editable = Option | Block;

/** The frame of an option's or a block's editor. `siblings` are those it can change places with. */
export function PartCard({
  part,
  siblings,
  children,
}: {
  part: Editable;
  siblings: Editable[];
  children: ComponentChildren;
}) {
  const draft = useDraft();
  const swap = (step: number, text: string, icon: typeof ArrowUp) => {
    const other = siblings[siblings.indexOf(part) + step];
    const swapped = (all: Editable[]) =>
      all.map((it) => (it === part ? other : it === other ? part : it));
    const collection = collectionOf(part) as "optionBlocks";
    return (
      !!other && {
        text,
        icon,
        run: () =>
          draft.edit((doc) =>
            Object.assign(doc, { [collection]: swapped(draft.doc.value[collection]) }),
          ),
      }
    );
  };
  const menu = (
    <Menu
      label={`More for ${part.name}`}
      items={[
        swap(-1, "Move up", ArrowUp),
        swap(1, "Move down", ArrowDown),
        { text: "Delete", icon: Trash2, isDangerous: true, run: () => remove(draft, part) },
      ]}
    />
  );
  // A refusal may name another part, as when a rule needs the choice that was just removed.
  const isHeld =
    draft.status.value.is === "refused" &&
    !draft.saved.value[collectionOf(part)].some((it) => same(it, part));
  const own = draft.problems.value.filter((problem) => problem.partId === part.id);
  const [problem] = own.length || !isHeld ? own : draft.problems.value.toReversed();
  return (
    <Card title={part.name || "Unnamed"} lead={KINDS[kindOf(part)].name} actions={menu}>
      {children}
      {problem && (
        <p class="notice failed pinned-below" role="alert">
          Not saved yet. {problem.message}
        </p>
      )}
    </Card>
  );
}

function remove(draft: Draft, part: Editable): void {
  const users = usersOf(draft.doc.value, part.id);
  if (users.length) {
    tell(
      `${part.name} is in use`,
      <p>
        It is needed by {listed(users)}. Take it out there first, so that no price changes
        unnoticed.
      </p>,
    );
    return;
  }
  draft.edit((doc) => {
    for (const member of doc.pricingBlocks) {
      if (member.groupId === part.id) member.groupId = "groupId" in part ? part.groupId : undefined;
    }
    doc.optionBlocks = doc.optionBlocks.filter(({ id }) => id !== part.id);
    doc.pricingBlocks = doc.pricingBlocks.filter(({ id }) => id !== part.id);
  });
  toast(`Deleted ${part.name}. Undo brings it back.`);
}

interface LinkProps {
  part: Editable;
  tab: string;
  isCurrent: boolean;
  onPointerDown?(event: PointerEvent): void;
}

export function PartLink({ part, tab, ...rest }: LinkProps) {
  const draft = useDraft();
  const Icon = KINDS[kindOf(part)].icon;
  return (
    <Link class="part-link" href={`${draft.path}/${tab}/${encodeURIComponent(part.id)}`} {...rest}>
      <span class="part-icon" data-look={kindOf(part)}>
        <Icon size={14} />
      </span>
      <span class="clipped">{part.name || "Unnamed"}</span>
      {"enabled" in part && !part.enabled && <span class="badge">Off</span>}
      {draft.problems.value.some((problem) => problem.partId === part.id) && (
        <span class="badge changed">Unfinished</span>
      )}
    </Link>
  );
}
