/** A button with a drop-down menu. */
import { ArrowDown, ArrowUp, Ellipsis, type LucideIcon, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import { moveFocus } from "./buttons";

interface MenuItem {
  text: string;
  hint?: string;
  icon?: LucideIcon;
  isDangerous?: boolean;
  run(): void;
}

export function deleteItem(run: () => void): MenuItem {
  return { text: "Delete", icon: Trash2, isDangerous: true, run };
}

/** Move up and Move down, as far as the place at `index` in a list allows them. */
export function moveItems(list: unknown[], index: number, moveTo: (index: number) => void) {
  return [
    index > 0 && { text: "Move up", icon: ArrowUp, run: () => moveTo(index - 1) },
    index < list.length - 1 && { text: "Move down", icon: ArrowDown, run: () => moveTo(index + 1) },
  ];
}

interface Props {
  label: string;
  items: (MenuItem | false)[];
  /** What the button shows. Without it, three dots. */
  children?: ComponentChildren;
}

export function Menu({ label, items, children }: Props) {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const toggle = (event: MouseEvent) => {
    event.preventDefault(); // it is opened here, to be placed before it is drawn
    const list = menu.current;
    list?.togglePopover();
    if (!list?.matches(":popover-open")) return;
    const at = (event.currentTarget as HTMLElement).getBoundingClientRect();
    const fitsBelow = at.bottom + list.offsetHeight + 12 < innerHeight;
    list.style.top = `${fitsBelow ? at.bottom + 4 : Math.max(at.top - list.offsetHeight - 4, 8)}px`;
    const left = children ? at.left : at.right - list.offsetWidth;
    list.style.left = `${Math.max(Math.min(left, innerWidth - list.offsetWidth - 8), 8)}px`;
    list.querySelector("button")?.focus();
  };
  const pick = (item: MenuItem) => {
    menu.current?.hidePopover();
    item.run();
  };
  return (
    <>
      <button
        type="button"
        class={children ? "button" : "icon-button"}
        aria-label={label}
        aria-haspopup="menu"
        popoverTarget={id}
        onClick={toggle}
      >
        {children ?? <Ellipsis size={16} />}
      </button>
      <div
        id={id}
        ref={menu}
        class="menu"
        popover="auto"
        role="menu"
        onKeyDown={(event) => moveFocus(event, "button")}
      >
        {items
          .filter((item) => item !== false)
          .map((item, index) => (
            <button
              key={index}
              type="button"
              role="menuitem"
              class={item.isDangerous ? "dangerous" : ""}
              onClick={() => pick(item)}
            >
              {item.icon && <item.icon size={16} />}
              <span>
                {item.text} {item.hint && <small>{item.hint}</small>}
              </span>
            </button>
          ))}
      </div>
    </>
  );
}
