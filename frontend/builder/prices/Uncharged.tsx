/** A warning about prices that the formula leaves out. */
import { useDraft } from "../draft/context";
import { unchargedBlocks } from "../draft/uses";
import { withTermAdded } from "../formula/tokens";
import { listed } from "../text";
import { Button } from "../ui/buttons";

/** Warns of prices that the formula leaves out: all of them, or `only` one, with a way to add it. */
export function Uncharged({ only }: { only?: string }) {
  const draft = useDraft();
  const { formulaTokens: formula } = draft.doc.value;
  const blocks = unchargedBlocks(draft.doc.value).filter(({ id }) => !only || id === only);
  if (!blocks.length || !Array.isArray(formula)) return null;
  return (
    <div class="notice warning">
      <p>Not in the formula, and so not charged: {listed(blocks.map((block) => block.name))}.</p>
      {only && (
        <Button onClick={() => draft.set({ formulaTokens: withTermAdded(formula, only) })}>
          Add it at the end
        </Button>
      )}
    </div>
  );
}
