/** A warning about the prices that a rule sets to 0 by hiding an option. */
import { useDraft } from "../draft/context";
import { typeOf } from "../draft/kinds";
import { tablesKeyedBy } from "../draft/queries";
import type { Option } from "../draft/types";
import { nameOf, reachedIds } from "../draft/uses";
import { surchargeTables } from "../options/surcharges";
import { listed } from "../text";

/** It is only a hint if all of them are the option's own surcharges. */
export function HiddenPrices({ option }: { option: Option }) {
  const draft = useDraft();
  const reached = reachedIds(draft.doc.value);
  const tables = tablesKeyedBy(draft.doc.value, option).filter(({ enabled }) => enabled);
  if (!tables.length) return null;
  const surcharges = surchargeTables(draft, option);
  const hasOtherPrice = draft.doc.value.pricingBlocks.some(
    (it) => reached.has(it.id) && typeOf(it).isAmount && !tables.some(({ id }) => id === it.id),
  );
  const isMeant = hasOtherPrice && tables.every((table) => surcharges.includes(table));
  const effect = `While ${option.name} is hidden, ${listed(tables.map(nameOf))} ${tables.length > 1 ? "are" : "is"} worth 0`;
  if (isMeant) return <p class="hint">{effect}.</p>;
  return (
    <p class="notice warning" role="status">
      {effect}, so the product may sell for far too little. To keep the price, hide only some
      choices, or refuse the order instead.
    </p>
  );
}
