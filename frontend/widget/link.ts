/** Reads and writes the choices in a page's address, where each widget has its own parameter. */
import { readChoices, type SavedChoices } from "./choices";

/** The name of an element's parameter: its id or else its project, numbered if it is not unique. */
export function parameterOf(element: HTMLElement): string {
  const nameOf = (it: Element) => it.id || it.getAttribute("project");
  const sameName = [
    ...(element.getRootNode() as ParentNode).querySelectorAll(element.localName),
  ].filter((it) => nameOf(it) === nameOf(element));
  const index = sameName.indexOf(element);
  return `cpq.${nameOf(element)}${index > 0 ? `.${index + 1}` : ""}`;
}

/** The choices in the address: undefined if it has none, and null if they cannot be read. */
export function choicesInLink(parameter: string): SavedChoices | null | undefined {
  const encoded = new URLSearchParams(location.search).get(parameter);
  if (!encoded) return undefined;
  try {
    const bytes = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
    return readChoices(new TextDecoder().decode(Uint8Array.from(bytes, (it) => it.charCodeAt(0))));
  } catch {
    return null;
  }
}

/** The page's address with these choices in it, as base64url. */
export function linkTo(parameter: string, choices: SavedChoices): string {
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

/** Changes the page's address without loading it or adding to the history. */
export function replaceAddress(link: () => string, triesLeft = 30): void {
  try {
    history.replaceState(history.state, "", link());
  } catch {
    // Safari allows so few changes in a row that a dragged slider uses them up.
    if (triesLeft) setTimeout(replaceAddress, 1000, link, triesLeft - 1);
  }
}
