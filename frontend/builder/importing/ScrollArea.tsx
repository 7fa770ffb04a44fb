/** A box that can be scrolled with the keyboard too. */
import type { ComponentChildren } from "preact";

export function ScrollArea({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it is scrolled with the keyboard
    <section class="import-scroll" tabIndex={0} aria-label={label}>
      {children}
    </section>
  );
}
