import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api } from "../api";
import { CustomerPicker } from "../customers/CustomerPicker";
import { useLoad } from "../ui/loading";

/** Whom the preview prices for. Empty for any shopper. */
export const customerId = signal("");

/** Counts the changes that move a price without changing the draft. */
export const outsideChanges = signal(0);

export function reprice(): void {
  outsideChanges.value += 1;
}

export function PriceAs() {
  const first = useLoad(() => api<{ customers: unknown[] }>("GET", "/customers?limit=1"));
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
