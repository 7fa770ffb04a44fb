/** Inputs for the tests of typed numbers. */
import * as fc from "fast-check";

/** Texts that would give a wrong number if any part of them were dropped. */
export const NOT_ONE_NUMBER = [
  "2 40",
  "1e3",
  "12x3",
  "120/80",
  "351/2",
  "½5",
  "2 - 1/2",
  "1 20 300",
];

/** Numbers as the server writes them. Many look like 1.250, whose mark locales disagree on. */
export const decimals = fc.oneof(
  fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,12})?$/),
  fc.stringMatching(/^-?[1-9]\d{0,2}\.\d{3}$/),
);
