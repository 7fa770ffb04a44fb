/** Parses JSON without losing any digit of a number. */

/** A number as its exact digits. The server reads these wherever it reads numbers. */
export type Decimal = string;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Parses JSON with every number as a `Decimal`, so that none passes through a float. */
export function parseExact<T>(text: string): T {
  return JSON.parse(text.replace(STRING_OR_NUMBER, (it) => (it[0] === '"' ? it : `"${it}"`)));
}
