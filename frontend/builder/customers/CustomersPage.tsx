/** The page that lists all customers and customer groups. */
import { Plus, UsersRound } from "lucide-preact";
import { useState } from "preact/hooks";
import type { CreateCustomerReply } from "../../shared/openapi";
import { api } from "../api";
import { go, Link } from "../router";
import { Button } from "../ui/buttons";
import { namedChoices } from "../ui/choices";
import { ask } from "../ui/dialogs";
import { SelectField, TextField } from "../ui/fields";
import { Empty, PageHeading } from "../ui/layout";
import { Loaded, useFreshLoad } from "../ui/loading";
import { PagedList, usePage } from "../ui/paging";
import { type Directory, loadDirectory, nameIn } from "./directory";
import { Groups } from "./Groups";
import { type Customer, customerPath } from "./types";

function add(): void {
  ask("New customer", {
    initial: { name: "", id: "" },
    action: "Add customer",
    async onSubmit({ name, id }) {
      const body = { name, id: id.trim() || undefined };
      go(customerPath((await api<CreateCustomerReply>("POST", "/customers", body)).customer.id));
    },
    children: (bind) => (
      <>
        <TextField label="Name" required {...bind("name")} />
        <TextField label="Id" hint="Its number in your shop, if it has one." {...bind("id")} />
      </>
    ),
  });
}

export function CustomersPage() {
  const directory = useFreshLoad(loadDirectory);
  return (
    <>
      <PageHeading
        title="Customers"
        lead="Those with prices or a plan of their own. Enter their prices in a project, under Customers."
        actions={
          <Button look="primary" icon={Plus} onClick={add}>
            New customer
          </Button>
        }
      />
      <Loaded load={directory}>
        {(loaded) => (
          <>
            <List {...loaded} />
            <Groups {...loaded} onChange={directory.reload} />
          </>
        )}
      </Loaded>
    </>
  );
}

function List({ groups, projects }: Directory) {
  const [search, setSearch] = useState("");
  const [groupId, setGroupId] = useState("");
  const customers = usePage<Customer>("/customers", "customers", { search, groupId });
  const describe = (it: Customer) =>
    [it.id, nameIn(groups, it.groupId), nameIn(projects, it.projectId)].filter(Boolean).join(" · ");
  const empty = (
    <Empty
      icon={UsersRound}
      title={search || groupId ? "No customer fits" : "No customers yet"}
      lead="Shoppers who pay your usual prices need no entry here."
    />
  );
  const row = (customer: Customer) => (
    <li key={customer.id}>
      <div class="grow">
        <Link class="row-link" href={customerPath(customer.id)}>
          {customer.name}
        </Link>
        <p class="hint">{describe(customer)}</p>
      </div>
      {customer.taxExempt && <span class="badge">Tax-exempt</span>}
    </li>
  );
  return (
    <>
      <div class="inline-fields">
        <TextField
          label="Search"
          isLabelHidden
          placeholder="Search by name or id"
          value={search}
          onChange={setSearch}
        />
        <SelectField
          label="Group"
          isLabelHidden
          choices={namedChoices(groups, "Any group")}
          value={groupId}
          onChange={setGroupId}
        />
      </div>
      <PagedList load={customers} empty={empty} row={row} />
    </>
  );
}
