/** Opens a configuration from the audit in the preview. */
import { batch, signal } from "@preact/signals";
import { Eye } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { CheckedConfiguration } from "../../shared/openapi";
import { customerId } from "../preview/customer";
import { Button } from "../ui/buttons";
import { closeDialog } from "../ui/dialogs";

interface Shown {
  example: CheckedConfiguration;
  /** The blocks that it concerns, which the price map then takes for its axes. */
  blockIds?: string[];
  /** Whether it is one cell of a table, which the price map then scrolls to. */
  isCell?: boolean;
  customer?: string | null;
}

export const openedExample = signal<Shown | null>(null);

export function openExample(shown: Shown): void {
  closeDialog();
  batch(() => {
    customerId.value = shown.customer ?? "";
    openedExample.value = { ...shown }; // the same one may be opened twice
  });
}

export function ShowExample(shown: Shown) {
  return (
    <Button icon={Eye} onClick={() => openExample(shown)}>
      Show
    </Button>
  );
}

/** A ref for the element around the preview's configurator. */
export function useExampleHost() {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const configurator = host.current?.querySelector("cpq-configurator");
    if (!openedExample.value || !configurator) return;
    configurator.removeAttribute("configuration");
    configurator.setAttribute("configuration", JSON.stringify(openedExample.value.example));
    host.current?.animate([{ backgroundColor: "#dfe8fd" }, { backgroundColor: "#fff" }], 700);
  }, [openedExample.value]);
  useEffect(
    () => () => {
      openedExample.value = null;
    },
    [],
  );
  return host;
}
