/** The chunk for a shopper who asks for a quote: the dialog, and the request behind it. */
import { addStyles } from "../core";
import css from "./quote.css?text";

export { QuoteDialog } from "./QuoteDialog";
export { QuoteRequest } from "./QuoteRequest";

addStyles(css);
