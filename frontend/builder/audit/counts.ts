/** Shows a count of configurations. */
import type { Decimal } from "../../shared/json";

/** A count can be too large for a float: twenty options of ten variants make 1e20. */
export function showCount(count: Decimal): string {
  return BigInt(count).toLocaleString("en");
}
