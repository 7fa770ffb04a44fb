import type { PricingPage } from "../../shared/api-types";
import { stateOf } from "../block-state";
import type { Session } from "../session";
import { useLanguage } from "../words";

const MOST_ROWS_UNFOLDED = 30;

export function Comparison({ session, page }: { session: Session; page: PricingPage }) {
  const { plans, comparison, planOptionId } = page;
  const { words, say } = useLanguage();
  const { hides } = stateOf(session, planOptionId ?? "");
  const isShown = plans.map((plan) => !hides(plan.value));
  const cell = (value: string | boolean, index: number) =>
    (isShown[index] ?? true) && (
      <td key={index} class={typeof value === "string" ? "" : `mark ${value}`}>
        <span>{value === true ? words.yes : value ? say(value) : words.no}</span>
      </td>
    );
  if (!comparison.length) return null;
  return (
    <details
      class="comparison"
      part="comparison"
      open={comparison.flatMap(({ rows }) => rows).length <= MOST_ROWS_UNFOLDED}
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
                <th scope="rowgroup">{say(heading)}</th>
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
