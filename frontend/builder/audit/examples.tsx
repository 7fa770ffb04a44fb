/** Opens a configuration in the preview. */
import { signal } from "@preact/signals";
import { Eye } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { Button } from "../ui/buttons";
import { closeDialog } from "../ui/dialogs";
import type { Example } from "./types";

/** `blockIds` are what it is about, for the heat map to turn to. */
export const opened = signal<{ example: Example; blockIds: string[] } | null>(null);

export function openExample(example: Example, blockIds: string[] = []): void {
  closeDialog();
  opened.value = { example, blockIds };
}

export function ShowExample({ example, blockIds }: { example: Example; blockIds?: string[] }) {
  return (
    <Button icon={Eye} onClick={() => openExample(example, blockIds)}>
      Show
    </Button>
  );
}

/** A ref for the element around the preview's configurator. */
export function useExampleHost() {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const stop = opened.subscribe((shown) => {
      const configurator = host.current?.querySelector("cpq-configurator");
      if (!shown || !configurator) return;
      configurator.removeAttribute("configuration"); // the same example may be opened twice
      configurator.setAttribute("configuration", JSON.stringify(shown.example));
      const glow = [{ backgroundColor: "#dfe8fd" }, { backgroundColor: "#fff" }];
      host.current?.animate(glow, 700);
    });
    return () => {
      stop();
      opened.value = null;
    };
  }, []);
  return host;
}
