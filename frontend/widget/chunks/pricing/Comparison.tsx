/** A pricing page's table of all features, with a column for each plan. */
import type { PricingPage } from "../../../shared/api-types";
import type { Session } from "../../session";
import { blockState, useLanguage } from "../core";

const MAX_OPEN_ROWS = 30;

export function Comparison({ session, page }: { session: Session; page: PricingPage }) {
  const { plans, comparison, planOptionId } = page;
  const { words, translate } = useLanguage();
  const { hides } = blockState(session, planOptionId ?? "");
  const isShown = plans.map((plan) => !hides(plan.value));
  const cellText = (value: string | boolean) => {
    if (value === true) return words.yes;
    return value ? translate(value) : words.no;
  };
  const cell = (value: string | boolean, index: number) =>
    (isShown[index] ?? true) && (
      <td key={index} class={typeof value === "string" ? "" : `mark ${value}`}>
        <span>{cellText(value)}</span>
      </td>
    );
  if (!comparison.length) return null;
  return (
    <details
      class="comparison"
      part="comparison"
      open={comparison.flatMap(({ rows }) => rows).length <= MAX_OPEN_ROWS}
    >
      <summary>{words.compare}</summary>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <div tabIndex={0}>
        <table>
          <thead>
            <tr>
              <td />
              {plans.map((plan, index) => isShown[index] && <th key={index}>{plan.label}</th>)}
            </tr>
          </thead>
          {comparison.map(({ heading, rows }, group) => (
            <tbody key={group}>
              <tr>
                <th scope="rowgroup">{translate(heading)}</th>
              </tr>
              {rows.map(({ label, description, cells }, index) => (
                <tr key={index}>
                  <th scope="row" class="caption">
                    {label} <small>{description}</small>
                  </th>
                  {cells.map(cell)}
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      </div>
    </details>
  );
}
