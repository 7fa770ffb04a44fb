/** Finds a unit by any of its spellings, in the same list that the server reads. */
import { common, rare } from "../../cpq/units.json";

export interface Unit {
  symbol: string;
  /** Such as "length". */
  measures: string;
}

const UNITS = new Map<string, Unit>();
for (const [measures, sizes] of [...Object.entries(common), ...Object.entries(rare)]) {
  for (const spellings of Object.keys(sizes)) {
    const unit = { symbol: spellings.replace(/ .*/, ""), measures };
    for (const spelling of spellings.split(" ")) UNITS.set(spelling.toLowerCase(), unit);
  }
}

export function unitNamed(text: string | null | undefined): Unit | undefined {
  return UNITS.get(text?.toLowerCase().replace(/[.\s]/g, "") ?? "");
}
