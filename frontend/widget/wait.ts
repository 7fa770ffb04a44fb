/** Waits for a promise, but not for ever. */

/** The promise's value, or undefined if it takes longer. The work itself goes on. */
export function waitAtMost<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, milliseconds));
  return Promise.race([promise, timeout]);
}
