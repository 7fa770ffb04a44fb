/** Choices in the page's address. Each widget has its own parameter, and touches no other. */
import { readChoices, type Saved } from "./choices";

/** After the element's id or else its project, numbered where a page has that project twice. */
export function parameterOf(element: HTMLElement): string {
  const nameOf = (it: Element) => it.id || it.getAttribute("project");
  const namesakes = [
    ...(element.getRootNode() as ParentNode).querySelectorAll(element.localName),
  ].filter((it) => nameOf(it) === nameOf(element));
  const index = namesakes.indexOf(element);
  return `cpq.${nameOf(element)}${index > 0 ? `.${index + 1}` : ""}`;
}

/** Undefined where the address has none, and null where a mail program has mangled them. */
export function choicesInLink(parameter: string): Saved | null | undefined {
  const encoded = new URLSearchParams(location.search).get(parameter);
  if (!encoded) return undefined;
  try {
    const bytes = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
    return readChoices(new TextDecoder().decode(Uint8Array.from(bytes, (it) => it.charCodeAt(0))));
  } catch {
    return null;
  }
}

export function linkTo(parameter: string, choices: Saved): string {
  const bytes = new TextEncoder().encode(JSON.stringify(choices));
  const encoded = btoa(Array.from(bytes, (it) => String.fromCharCode(it)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  const url = new URL(location.href);
  // URLSearchParams would spell the shop's own parameters anew.
  const others = url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair && !new URLSearchParams(pair).has(parameter));
  url.search = [...others, `${encodeURIComponent(parameter)}=${encoded}`].join("&");
  return url.href;
}

export function remember(link: () => string, triesLeft = 30): void {
  try {
    history.replaceState(history.state, "", link());
  } catch {
    // Safari allows so few changes in a row that a dragged slider uses them up.
    if (triesLeft) setTimeout(remember, 1000, link, triesLeft - 1);
  }
}
