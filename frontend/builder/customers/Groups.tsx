/** Lists customer groups, with the dialog that adds or changes one. */
import { Pencil, Plus, Trash2 } from "lucide-preact";
import type { StoredGroup } from "../../shared/openapi";
import { api } from "../api";
import type { Summary } from "../draft/types";
import { listed } from "../text";
import { Button, IconButton } from "../ui/buttons";
import { changedFields } from "../ui/changed-fields";
import { namedChoices } from "../ui/choices";
import { ask, confirmDanger } from "../ui/dialogs";
import { CheckField, CheckList, TextField } from "../ui/fields";
import { Card } from "../ui/layout";
import { describeOverrides, editableOverrides, OverrideFields } from "./overrides";

interface Props {
  groups: StoredGroup[];
  projects: Summary[];
  onChange(): void;
}

export function Groups({ groups, projects, onChange }: Props) {
  const pathOf = ({ id }: StoredGroup) => `/customer-groups/${encodeURIComponent(id)}`;
  const edit = (group?: StoredGroup) =>
    ask(group ? `Change ${group.name}` : "New group", {
      initial: {
        name: group?.name ?? "",
        ...editableOverrides(group),
        projectIds: group?.projectIds ?? [],
        managesCustomers: group?.managesCustomers ?? false,
      },
      action: group ? "Save" : "Add group",
      onSubmit: (values, stored) =>
        (group
          ? api("PUT", pathOf(group), changedFields(stored, values))
          : api("POST", "/customer-groups", values)
        ).then(onChange),
      children: (bind, { projectIds }) => (
        <>
          <TextField label="Name" required {...bind("name")} />
          <OverrideFields
            strategy={bind("priceStrategy")}
            formula={bind("priceFormula")}
            owner={{ groupId: group?.id }}
            otherwise="the project"
          />
          <CheckList
            label="As a reseller, it may sell"
            hint="To its own customers, with an API key that is tied to this group."
            choices={namedChoices(projects)}
            {...bind("projectIds")}
          />
          {projectIds.length > 0 && (
            <CheckField
              label="Its keys may add customers and change their plans"
              {...bind("managesCustomers")}
            />
          )}
        </>
      ),
    });
  const remove = (group: StoredGroup) =>
    confirmDanger(`Delete ${group.name}?`, "This cannot be undone.", "Delete group", () =>
      api("DELETE", pathOf(group)).then(onChange),
    );
  const describe = (group: StoredGroup) => {
    const sold = projects.filter(({ id }) => group.projectIds.includes(id)).map(({ name }) => name);
    const parts = [describeOverrides(group), sold.length && `Resells ${listed(sold)}`];
    return parts.filter(Boolean).join(" · ");
  };
  return (
    <Card
      title="Groups"
      lead="Customers who share prices, or belong to one reseller."
      actions={
        <Button icon={Plus} onClick={edit}>
          New group
        </Button>
      }
    >
      {groups.length > 0 && (
        <ul class="rows">
          {groups.map((group) => (
            <li key={group.id}>
              <div class="grow">
                <strong>{group.name}</strong>
                <p class="hint">{describe(group)}</p>
              </div>
              <IconButton
                icon={Pencil}
                label={`Change ${group.name}`}
                onClick={() => edit(group)}
              />
              <IconButton
                icon={Trash2}
                label={`Delete ${group.name}`}
                onClick={() => remove(group)}
              />
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
