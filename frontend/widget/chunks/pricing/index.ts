/** The chunk for a product with a pricing page: plan cards, add-ons and the table of features. */
import { addStyles } from "../core";
import css from "./pricing.css?text";

export { AddOns, addOnBlockIds } from "./AddOns";
export { Comparison } from "./Comparison";
export { Plans } from "./Plans";

addStyles(css);
