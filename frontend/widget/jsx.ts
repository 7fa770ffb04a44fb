/** What the build turns the widget's JSX into calls of. */
export { Fragment, h } from "preact";
