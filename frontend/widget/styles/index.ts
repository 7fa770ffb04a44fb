/** The one style sheet that every widget on a page adopts. */
import css from "./index.css?text";

// A constructed sheet, as a strict Content-Security-Policy blocks <style> in a shadow root.
export const sheet = new CSSStyleSheet();
let text = "";

/** Appends rules to the sheet. A chunk calls it with its own as it loads. */
export function addStyles(rules: string): void {
  text += rules;
  sheet.replaceSync(text);
}

addStyles(css);
