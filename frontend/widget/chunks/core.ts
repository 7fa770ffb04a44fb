/** What chunks may use of the first script, so that a page has one copy of it and of Preact. */
export { useEffect, useId, useLayoutEffect, useRef } from "preact/hooks";
export { Fragment, jsx, jsxs } from "preact/jsx-runtime";
export { abridged, sameNumber, showMeasure } from "../../shared/numbers";
export { own } from "../../shared/own";
export { blockState, selectionOf, valueOfVariable } from "../block-state";
export { countsOf, selectionIn, withSelection } from "../choices";
export { Field } from "../controls/Field";
export { OptionControl } from "../controls/OptionControl";
export { VariableControl } from "../controls/VariableControl";
export { expectationsOf, noticeFor } from "../expectations";
export { isDefinitive, serverUrl } from "../source";
export { addStyles } from "../styles";
export { fill, shownPrice, useLanguage } from "../words";
export { faultMessage, faultsOf } from "../words/faults";
