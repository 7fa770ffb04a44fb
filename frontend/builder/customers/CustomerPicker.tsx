/** A search field for choosing a customer. */
import { useState } from "preact/hooks";
import type { ListCustomersReply, ReadCustomerReply, StoredCustomer } from "../../shared/openapi";
import { api, withQuery } from "../api";
import { moveFocus } from "../ui/buttons";
import { type Labelled, TextField } from "../ui/fields";
import { useLoad } from "../ui/loading";
import { customerPath } from "./types";

interface Props extends Labelled {
  /** A customer's id, or empty. */
  value: string;
  error?: string;
  placeholder?: string;
  onChange(id: string, name?: string): void;
}

/** It searches on the server, as there may be very many customers. */
export function CustomerPicker({ value, onChange, placeholder = "Search", ...labelled }: Props) {
  const [search, setSearch] = useState<string | null>(null);
  const chosen = useLoad(
    async () => value && (await api<ReadCustomerReply>("GET", customerPath(value))).customer.name,
    value,
  );
  const found = useLoad(async () => {
    if (search === null) return null;
    const url = withQuery("/customers", { search, limit: "6" });
    return (await api<ListCustomersReply>("GET", url)).customers;
  }, JSON.stringify(search));
  const pick = (event: MouseEvent, { id, name }: StoredCustomer) => {
    (event.currentTarget as HTMLElement).closest(".picker")?.querySelector("input")?.focus();
    onChange(id, name);
    setSearch(null);
  };
  const onKey = (event: KeyboardEvent) => {
    const isInField = event.target instanceof HTMLInputElement;
    if (["ArrowUp", "ArrowDown"].includes(event.key)) {
      if (search === null) setSearch("");
      moveFocus(event, "input, button");
    } else if (search !== null && event.key === "Escape") {
      event.preventDefault(); // or it would close the dialog around it too
      setSearch(null);
    } else if (search !== null && event.key === "Enter" && isInField) {
      event.preventDefault();
      (event.currentTarget as HTMLElement).querySelector("button")?.click();
    }
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only passes on its controls' events
    <div
      class="picker"
      onKeyDown={onKey}
      onClick={({ target }) => target instanceof HTMLInputElement && setSearch(search ?? "")}
      onFocusOut={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget as Node) || setSearch(null)
      }
    >
      <TextField
        {...labelled}
        placeholder={placeholder}
        value={search || (value && (chosen.value || value))}
        onChange={(text) => {
          setSearch(text);
          if (value) onChange("");
        }}
      />
      {search !== null && found.value && (
        // Safari gives a pressed button no focus, and the list would close under the pointer.
        <ul aria-label="Customers found" onMouseDown={(event) => event.preventDefault()}>
          {found.value.map((customer) => (
            <li key={customer.id}>
              <button type="button" class="plain" onClick={(event) => pick(event, customer)}>
                {customer.name} <span class="hint">{customer.id}</span>
              </button>
            </li>
          ))}
          {!found.value.length && (
            <li>
              <span class="hint">No customer found.</span>
            </li>
          )}
        </ul>
      )}
    </div>
  );
}
