/** Registers the types of pricing block, in the order of the menu that adds one. */
import { BLOCK_TYPES, type BlockTypes } from "../../draft/kinds";
import { basePrice } from "./base-price";
import { priceGroup } from "./price-group";
import { priceTable } from "./price-table";
import { uniquePrice } from "./unique-price";
import { variable } from "./variable";

Object.assign(BLOCK_TYPES, {
  "base-price": basePrice,
  "price-table": priceTable,
  "unique-price": uniquePrice,
  variable,
  "price-group": priceGroup,
} satisfies BlockTypes);
