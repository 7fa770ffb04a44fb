/** Lists a project's price entries: prices for a customer, a group or everyone. */
import { Pencil, Plus, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { StoredGroup } from "../../shared/openapi";
import { api } from "../api";
import { useDraft } from "../draft/context";
import { reprice } from "../preview/customer";
import { showDay, showValue } from "../text";
import { Button, IconButton } from "../ui/buttons";
import { confirmDanger } from "../ui/dialogs";
import { Card } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";
import { Pager, usePage } from "../ui/paging";
import { CustomerPicker } from "./CustomerPicker";
import { loadGroups, nameIn } from "./directory";
import { editEntry } from "./edit-entry";
import type { Entry } from "./types";

export function PriceEntries({ codes }: { codes: string[] }) {
  const draft = useDraft();
  const [customerId, setCustomerId] = useState("");
  const path = `${draft.path}/price-entries`;
  const entries = usePage<Entry>(path, "entries", { customerId });
  const groups = useLoad(loadGroups).value ?? [];
  const onSaved = () => {
    entries.reload();
    reprice();
    draft.save(); // an edit may have been waiting for this entry to be out of its way
  };
  const edit = (entry?: Entry) => editEntry({ draft, codes, groups, entry, onSaved });
  const remove = ({ id }: Entry) =>
    confirmDanger("Delete this price?", "It stops applying at once.", "Delete price", () =>
      api("DELETE", `${path}/${encodeURIComponent(id)}`).then(onSaved),
    );
  return (
    <Card
      title="Price entries"
      lead="They apply as soon as they are saved, with no publishing."
      actions={
        <Button look="primary" icon={Plus} onClick={edit}>
          New price
        </Button>
      }
    >
      <Loaded load={entries}>
        {(page) => (
          <>
            {(customerId || page.total > page.rows.length) && (
              <CustomerPicker label="Only those of" value={customerId} onChange={setCustomerId} />
            )}
            <ul class="rows" hidden={!page.total}>
              {page.rows.map((entry) => {
                const who = audienceOf(entry, groups);
                const { locale } = draft.doc.value.settings;
                return (
                  <li key={entry.id}>
                    <div class="grow">
                      <strong>{who}</strong>
                      <p class="hint">{conditionsOf(entry)}</p>
                    </div>
                    <code>
                      {entry.price ? showValue(entry.price, locale) : entry.priceFormulaText}
                    </code>
                    <IconButton
                      icon={Pencil}
                      label={`Change the price for ${who}`}
                      onClick={() => edit(entry)}
                    />
                    <IconButton
                      icon={Trash2}
                      label={`Delete the price for ${who}`}
                      onClick={() => remove(entry)}
                    />
                  </li>
                );
              })}
            </ul>
            <Pager page={page} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function audienceOf({ customerName, groupId }: Entry, groups: StoredGroup[]): string {
  const group = groupId && `group ${nameIn(groups, groupId) ?? groupId}`;
  if (customerName) return group ? `${customerName}, while in ${group}` : customerName;
  return group ? `Everyone in ${group}` : "Everyone";
}

function conditionsOf({ code, whenText, validFrom, validTo }: Entry): string {
  const parts = [
    code,
    whenText && `when ${whenText}`,
    validFrom && `from ${showDay(validFrom)}`,
    validTo && `until ${showDay(validTo)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}
