/** The builder's current address, and links that change it without loading a page. */
import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";

export const path = signal(location.pathname);

addEventListener("popstate", () => {
  path.value = location.pathname;
});

export function go(to: string, how: "pushState" | "replaceState" = "pushState"): void {
  history[how](null, "", to);
  path.value = location.pathname;
}

interface LinkProps {
  href: string;
  class?: string;
  label?: string;
  isCurrent?: boolean;
  onPointerDown?(event: PointerEvent): void;
  children: ComponentChildren;
}

export function Link({ href, label, isCurrent, ...rest }: LinkProps) {
  const follow = (event: MouseEvent) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    go(href);
  };
  return (
    <a
      {...rest}
      href={href}
      draggable={false}
      aria-label={label}
      aria-current={isCurrent ? "page" : undefined}
      onClick={follow}
    />
  );
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · cpq`;
  }, [title]);
}
