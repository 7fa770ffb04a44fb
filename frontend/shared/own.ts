/** Looks up a key that a merchant named, for whom "constructor" is a name like any other. */
export function own<T>(record: Record<string, T> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
