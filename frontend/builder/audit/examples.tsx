/** Opens a configuration in the preview. */
import { batch, signal } from "@preact/signals";
import { Eye } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { customerId } from "../preview/buyer";
import { Button } from "../ui/buttons";
import { closeDialog } from "../ui/dialogs";
import type { Example } from "./types";

interface Shown {
  example: Example;
  /** What it is about, for the heat map to turn to. */
  blockIds?: string[];
  /** Whether it is one cell of a table, for the heat map to come into view with. */
  isCell?: boolean;
  customer?: string | null;
}

export const opened = signal<Shown | null>(null);

export function openExample(shown: Shown): void {
  closeDialog();
  batch(() => {
    customerId.value = shown.customer ?? "";
    opened.value = { ...shown }; // the same one may be opened twice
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
    if (!opened.value || !configurator) return;
    configurator.removeAttribute("configuration");
    configurator.setAttribute("configuration", JSON.stringify(opened.value.example));
    host.current?.animate([{ backgroundColor: "#dfe8fd" }, { backgroundColor: "#fff" }], 700);
  }, [opened.value]);
  useEffect(
    () => () => {
      opened.value = null;
    },
    [],
  );
  return host;
}
