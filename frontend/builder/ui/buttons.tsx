/** Buttons and tabs, and moving between them with the arrow keys. */
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { type Choices, listOf } from "./choices";

interface ButtonProps {
  look?: "primary" | "quiet" | "danger";
  icon?: LucideIcon;
  type?: "submit";
  disabled?: boolean;
  onClick?(): void;
  children: ComponentChildren;
}

export function Button({ look, icon: Icon, type, children, onClick, disabled }: ButtonProps) {
  return (
    <button
      type={type ?? "button"}
      class={`button ${look ?? ""}`}
      disabled={disabled}
      onClick={() => onClick?.()}
    >
      {Icon && <Icon size={16} />}
      {children}
    </button>
  );
}

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon: Icon, label, disabled, onClick }: IconButtonProps) {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => onClick()}
    >
      <Icon size={16} />
    </button>
  );
}

interface FileButtonProps {
  accept: string;
  class?: string;
  label?: string;
  onFile(file: File): void;
  children: ComponentChildren;
}

export function FileButton({ accept, label, onFile, children, ...rest }: FileButtonProps) {
  return (
    <label class={rest.class ?? "button"} title={label}>
      {children}
      <input
        type="file"
        class="unseen"
        aria-label={label}
        accept={accept}
        onChange={({ currentTarget: input }) => {
          const file = input.files?.[0];
          input.value = ""; // so that the same file can be picked again
          if (file) onFile(file);
        }}
      />
    </label>
  );
}

interface TabsProps<T extends string> {
  label: string;
  tabs: Choices<NoInfer<T>>;
  current: T;
  onPick(value: NoInfer<T>): void;
}

export function Tabs<T extends string>({ label, tabs, current, onPick }: TabsProps<T>) {
  return (
    <div
      class="tabs"
      role="tablist"
      aria-label={label}
      onKeyDown={(event) => moveFocus(event, "[role=tab]")?.click()}
    >
      {listOf(tabs).map(([value, text]) => (
        <button
          key={value}
          type="button"
          role="tab"
          aria-selected={value === current}
          tabIndex={value === current ? 0 : -1}
          onClick={() => onPick(value)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** On an arrow key, moves the focus to the next match inside the element that handles it. */
export function moveFocus(event: KeyboardEvent, selector: string): HTMLElement | undefined {
  const step = STEPS[event.key];
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(selector)];
  const at = items.indexOf(event.target as HTMLElement);
  if (!step || at < 0) return undefined;
  event.preventDefault();
  const next = items.at((at + step) % items.length);
  next?.focus();
  return next;
}
