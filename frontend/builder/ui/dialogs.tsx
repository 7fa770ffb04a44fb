/** Modal dialogs for forms, confirmations and messages, one at a time. */
import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { session } from "../api";
import { Button, IconButton } from "./buttons";
import { Form, type FormProps } from "./Form";

interface Shown {
  title: string;
  content: ComponentChildren;
  isWide?: boolean;
}

const shown = signal<(Shown & { key: number }) | null>(null);
let opened = 0;

export function openDialog(dialog: Shown): void {
  opened += 1;
  shown.value = { ...dialog, key: opened };
}

export function closeDialog(): void {
  document.querySelector("dialog")?.close(); // this gives the focus back to where it was
  shown.value = null;
}

// Back and Forward leave the page that a dialog belongs to.
addEventListener("popstate", closeDialog);

/** A form that closes its dialog once it has been submitted without an error. */
export function DialogForm<T extends object>(props: FormProps<T>) {
  const submit = async (values: T, stored: T) => {
    const own = shown.peek();
    await props.onSubmit(values, stored);
    if (shown.peek() === own) closeDialog();
  };
  return (
    <Form {...props} onSubmit={submit} other={<Button onClick={closeDialog}>Cancel</Button>} />
  );
}

/** Opens a dialog with a form. */
export function ask<T extends object>(title: string, form: FormProps<T>): void {
  openDialog({ title, content: <DialogForm {...form} /> });
}

export function confirmDanger(title: string, text: string, action: string, run: () => unknown) {
  ask(title, {
    initial: {},
    action,
    isDangerous: true,
    onSubmit: run,
    children: () => <p>{text}</p>,
  });
}

/** Opens a dialog with a message. */
export function tell(title: string, body: ComponentChildren): void {
  const content = (
    <div class="stack">
      {body}
      <div class="actions">
        <Button look="primary" onClick={closeDialog}>
          Done
        </Button>
      </div>
    </div>
  );
  openDialog({ title, content });
}

export function Dialogs() {
  return shown.value && <Dialog {...shown.value} key={shown.value.key} />;
}

function Dialog({ title, content, isWide }: Shown) {
  const dialog = useRef<HTMLDialogElement>(null);
  const isSignedIn = !!session.value;
  useLayoutEffect(() => {
    if (isSignedIn) dialog.current?.showModal();
    else dialog.current?.close();
  }, [isSignedIn]);
  return (
    <dialog
      ref={dialog}
      class={isWide ? "wide" : ""}
      aria-labelledby="dialog-title"
      onCancel={closeDialog}
    >
      <h2 id="dialog-title">{title}</h2>
      {content}
      <IconButton icon={X} label="Close" onClick={closeDialog} />
    </dialog>
  );
}
