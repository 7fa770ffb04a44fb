/** The chunk for a product whose picture is drawn from the shopper's choices. */
import { addStyles } from "../core";
import css from "./drawing.css?text";

export { Drawing } from "./Drawing";

addStyles(css);
