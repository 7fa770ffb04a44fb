/** Warns of price tables that can never charge anything. */
import { useDraft } from "../draft/context";
import { tablesKeyedBy } from "../draft/queries";
import type { Option, Table } from "../draft/types";
import { nameOf } from "../draft/uses";
import { listed } from "../text";

/** Warns of tables keyed by an option with no choices: all, or those of one option or table. */
export function AlwaysZero({ only }: { only?: Option | Table }) {
  const doc = useDraft().doc.value;
  return doc.optionBlocks
    .filter(({ type, variants }) => type !== "text-input" && !variants.length)
    .map((option) => {
      const tables = tablesKeyedBy(doc, option).filter(
        (table) => !only || [option.id, table.id].includes(only.id),
      );
      return (
        tables.length > 0 && (
          <p key={option.id} class="notice warning">
            {listed(tables.map(nameOf))} {tables.length > 1 ? "are" : "is"} always worth 0, as{" "}
            {option.name} has no choices. Give it some, or stop depending on it.
          </p>
        )
      );
    });
}
