/** The common parts of a page: heading, card, empty state, list and copy field. */
import { Copy, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { useTitle } from "../router";
import { Button } from "./buttons";
import { toast } from "./toasts";

interface Titled {
  title: string;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function PageHeading({ title, lead, actions }: Titled) {
  useTitle(title);
  return (
    <div class="heading-row">
      <div>
        <h1>{title}</h1>
        {lead && <p class="hint">{lead}</p>}
      </div>
      {actions && <div class="actions">{actions}</div>}
    </div>
  );
}

export function Card({ title, lead, actions, children }: Titled) {
  return (
    <section class="card stack">
      <div class="heading-row">
        <div>
          <h2>{title}</h2>
          {lead && <p class="hint">{lead}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Empty({ icon: Icon, title, lead, actions }: Titled & { icon: LucideIcon }) {
  return (
    <div class="empty">
      <Icon size={28} />
      <h2>{title}</h2>
      <p>{lead}</p>
      {actions && <div class="actions">{actions}</div>}
    </div>
  );
}

/** An error, which screen readers announce. Renders nothing without one. */
export function Alert({ text, isPinned }: { text?: string | false; isPinned?: boolean }) {
  if (!text) return null;
  return (
    <p class={isPinned ? "notice failed pinned-below" : "notice failed"} role="alert">
      {text}
    </p>
  );
}

export function Bullets({ items }: { items: string[] }) {
  return (
    <ul class="bullets">
      {items.map((item, index) => (
        <li key={index}>{item}</li>
      ))}
    </ul>
  );
}

export function CopyField(props: { label: string; value: string; lines?: number }) {
  const { label, value, lines } = props;
  const input = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const shown = { ref: input, "aria-label": label, value, readOnly: true };
  const copy = async () => {
    input.current?.select();
    try {
      await navigator.clipboard.writeText(value);
      toast("Copied.");
    } catch {
      toast("Press Ctrl+C to copy it."); // a page on plain http has no clipboard
    }
  };
  return (
    <div class="inline-fields">
      {lines ? <textarea {...shown} rows={lines} /> : <input {...shown} />}
      <Button icon={Copy} onClick={copy}>
        Copy
      </Button>
    </div>
  );
}
