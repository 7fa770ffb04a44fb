/** Shows the prices that competed for a customer, and which one won. */
import type { CalculatedPrice } from "../../shared/openapi";
import { showValue } from "../text";
import { STRATEGIES } from "./types";

/** Renders nothing where there was only one price. */
export function CompetingPrices({ price, locale }: { price: CalculatedPrice; locale: string }) {
  const selection = price.priceSelection;
  const candidates = selection?.candidates ?? [];
  if (!selection || (candidates.length < 2 && selection.strategy !== "formula")) return null;
  return (
    <div>
      <h3>Prices that competed</h3>
      <table class="candidates" aria-label="Prices that competed">
        <tbody>
          {candidates.map(({ code, price, outcome }, index) => (
            <tr key={index}>
              <th scope="row">
                <code>{code}</code>
              </th>
              <td>
                {outcome === "won" && <span class="badge live">Won</span>}
                {outcome === "skipped" && <span class="badge">Skipped: not above 0</span>}
              </td>
              <td class="amount">{showValue(price, locale)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class={selection.fellBack ? "notice warning" : "hint"}>
        {STRATEGIES[selection.strategy]}, as set for the {selection.source}. {selection.reason}
      </p>
    </div>
  );
}
