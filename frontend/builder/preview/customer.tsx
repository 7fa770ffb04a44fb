/** The customer that the preview prices for, and the field that picks one. */
import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { ListCustomersReply } from "../../shared/openapi";
import { api } from "../api";
import { CustomerPicker } from "../customers/CustomerPicker";
import { useLoad } from "../ui/loading";

/** Whom the preview prices for. Empty for any shopper. */
export const customerId = signal("");

/** Counts the edits of price entries, which move a price without changing the draft. */
export const priceEntryChanges = signal(0);

export function reprice(): void {
  priceEntryChanges.value += 1;
}

export function PriceAs() {
  const first = useLoad(() => api<ListCustomersReply>("GET", "/customers?limit=1"));
  const choose = (id: string) => {
    customerId.value = id;
  };
  useEffect(() => () => choose(""), []);
  if (!first.value?.customers.length) return null;
  return (
    <div class="preview-customer label-beside">
      <CustomerPicker
        label="Price as"
        placeholder="Any shopper"
        value={customerId.value}
        onChange={choose}
      />
    </div>
  );
}
