/** The browser's storage. What it has no room for is kept in memory, until the page is closed. */
const inMemory = new Map<string, string>();

/** Any use of localStorage throws where it is turned off, and a write does where it is full. */
function tried<T>(use: () => T): T | null {
  try {
    return use();
  } catch {
    return null;
  }
}

export function keys(): string[] {
  return [...new Set([...inMemory.keys(), ...(tried(() => Object.keys(localStorage)) ?? [])])];
}

export function read(key: string): string | null {
  return inMemory.get(key) ?? tried(() => localStorage.getItem(key));
}

/** Returns whether the text will outlast the page. */
export function write(key: string, text: string): boolean {
  const isStored = tried(() => localStorage.setItem(key, text)) !== null;
  if (isStored) inMemory.delete(key);
  else inMemory.set(key, text);
  return isStored;
}

export function remove(key: string): void {
  inMemory.delete(key);
  tried(() => localStorage.removeItem(key));
}

/** Makes the browser ask before it closes the page, if anything would go with it. */
export function askBeforeLosing(event: BeforeUnloadEvent): void {
  if (inMemory.size) event.preventDefault();
}
