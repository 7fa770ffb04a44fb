/** Looks up a key in an object without finding inherited ones, such as "constructor". */

/** Keys are merchants' own names, and so can be anything. */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
