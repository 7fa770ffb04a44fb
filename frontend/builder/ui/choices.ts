/** The choices of a drop-down, a list of checkboxes or a row of tabs. */
export type Choice<T = string> = [value: T, text: string];
/** A list, or for fixed choices the text of each value. */
export type Choices<T extends string> = Choice<T>[] | Record<T, string>;
export type Named = { id: string; name: string };

export function listOf<T extends string>(choices: Choices<T>): Choice<T>[] {
  return Array.isArray(choices) ? choices : (Object.entries(choices) as Choice<T>[]);
}

/** A choice for each item, after an empty one if `none` gives its text. */
export function namedChoices(items: Named[], none?: string): Choice[] {
  const choices = items.map(({ id, name }): Choice => [id, name]);
  return none ? [["", none], ...choices] : choices;
}
