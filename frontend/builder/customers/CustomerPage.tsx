/** The page of one customer: its group, its plan and what it pays. */
import { Trash2 } from "lucide-preact";
import { SELECTION_MAPS } from "../../shared/api-types";
import type { PreviewPriceReply, ReadCustomerReply } from "../../shared/openapi";
import { api, messageOf, projectPath } from "../api";
import type { With } from "../draft/types";
import { Waterfall } from "../preview/Waterfall";
import { go } from "../router";
import { Button } from "../ui/buttons";
import { changedFields } from "../ui/changed-fields";
import { namedChoices } from "../ui/choices";
import { confirmDanger } from "../ui/dialogs";
import { Form } from "../ui/Form";
import { CheckField, SelectField, TextField } from "../ui/fields";
import { Card, PageHeading } from "../ui/layout";
import { Loaded, useFreshLoad, useLoad } from "../ui/loading";
import { toast } from "../ui/toasts";
import { CompetingPrices } from "./CompetingPrices";
import { type Directory, loadDirectory } from "./directory";
import { editableOverrides, OverrideFields } from "./overrides";
import { StoredValues } from "./StoredValues";
import { type Customer, customerPath } from "./types";

const MAPS = Object.values(SELECTION_MAPS);

export function CustomerPage({ id }: { id: string }) {
  const path = customerPath(id);
  const loaded = useFreshLoad(() =>
    Promise.all([
      api<With<ReadCustomerReply, { customer: Customer }>>("GET", path),
      loadDirectory(),
    ]),
  );
  const remove = (name: string) =>
    confirmDanger(
      `Delete ${name}?`,
      "Its price entries go too. Its quotes stay.",
      "Delete customer",
      () => api("DELETE", path).then(() => go("/customers")),
    );
  return (
    <Loaded load={loaded}>
      {([{ customer }, directory]) => (
        <>
          <PageHeading
            title={customer.name}
            lead={`Customer ${customer.id}`}
            actions={
              <Button icon={Trash2} onClick={() => remove(customer.name)}>
                Delete
              </Button>
            }
          />
          <div class="side-by-side even top">
            <div class="card">
              <CustomerForm customer={customer} directory={directory} onSaved={loaded.reload} />
            </div>
            <PlanPrice customer={customer} />
          </div>
        </>
      )}
    </Loaded>
  );
}

interface FormProps {
  customer: Customer;
  directory: Directory;
  onSaved(): void;
}

function CustomerForm({ customer, directory, onSaved }: FormProps) {
  const { name, taxExempt, selections, variables } = customer;
  const initial = {
    name,
    taxExempt,
    // With every map there, an edit to one choice and someone else's to another can be joined.
    selections: Object.fromEntries(MAPS.map((map) => [map, selections[map] ?? {}])),
    variables,
    groupId: customer.groupId ?? "",
    projectId: customer.projectId ?? "",
    ...editableOverrides(customer),
  };
  const save = async (values: typeof initial, stored: typeof initial) => {
    const changes = changedFields(stored, values);
    for (const link of ["groupId", "projectId"]) if (changes[link] === "") changes[link] = null;
    // Sent with a move, even if empty, it says that the new plan's fields have been seen.
    if (changes.variables || changes.projectId)
      changes.variables = changedFields(stored.variables, values.variables);
    if (changes.selections) {
      const maps = Object.keys(changedFields(stored.selections, values.selections));
      changes.selections = Object.fromEntries(
        maps.map((map) => [map, changedFields(stored.selections[map], values.selections[map])]),
      );
    }
    await api("PATCH", customerPath(customer.id), changes);
    toast("The customer is saved.");
    onSaved();
  };
  return (
    <Form initial={initial} action="Save" onSubmit={save}>
      {(bind, { projectId }) => (
        <>
          <TextField label="Name" required {...bind("name")} />
          <SelectField
            label="Group"
            choices={namedChoices(directory.groups, "None")}
            {...bind("groupId")}
          />
          <CheckField label="Tax-exempt" hint="Pays the net price." {...bind("taxExempt")} />
          <OverrideFields
            strategy={bind("priceStrategy")}
            formula={bind("priceFormula")}
            owner={{ customerId: customer.id, groupId: bind("groupId").value || undefined }}
            otherwise="its group or the project"
          />
          <SelectField
            label="Plan"
            hint="The project that it is priced by when only its id is given."
            choices={namedChoices(directory.projects, "None")}
            {...bind("projectId")}
          />
          {projectId && (
            <StoredValues
              key={projectId}
              projectId={projectId}
              selections={bind("selections")}
              variables={bind("variables")}
            />
          )}
        </>
      )}
    </Form>
  );
}

function PlanPrice({ customer }: { customer: Customer }) {
  const { id, projectId } = customer;
  const preview = useLoad(async () => {
    if (!projectId) return null;
    // A preview, so that looking at a customer adds nothing to the history.
    const path = projectPath(projectId, "/preview");
    return (await api<PreviewPriceReply>("POST", path, { customerId: id, version: null })).insight;
  }, JSON.stringify(customer));
  const { price, error } = preview.value ?? {};
  return (
    <Card title="What it pays today" lead={!projectId && "Give it a plan to see its price here."}>
      {price && (price.amounts ? <Waterfall price={price} /> : <p>{price.formatted}</p>)}
      {price && <CompetingPrices price={price} locale={navigator.language} />}
      {error && <p class="notice failed">{error.message}</p>}
      {preview.error !== undefined && <p class="notice failed">{messageOf(preview.error)}</p>}
    </Card>
  );
}
