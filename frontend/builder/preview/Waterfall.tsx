/** Draws a price's breakdown as a waterfall chart. */
import type { CalculatedPrice } from "../../shared/openapi";

interface Bar {
  name: string;
  text: string | null | undefined;
  /** The bar's ends, as floats for drawing. Every figure shown is the server's own text. */
  from: number;
  to: number;
  look?: "whole" | "tax";
}

function barsOf(price: CalculatedPrice): Bar[] {
  let running = Number(price.basePrice);
  const bars: Bar[] = running
    ? [{ name: "Base price", text: price.formattedBasePrice, from: 0, to: running }]
    : [];
  price.adjustments?.forEach((line, index) => {
    const from = running;
    running += Number(line.amount);
    const text = price.formattedAdjustments?.[index];
    bars.push({ name: line.blockName, text, from, to: running });
  });
  const [net, gross] = [Number(price.amounts?.net), Number(price.amounts?.gross)];
  const taxName = price.taxMode === "inclusive" ? `of which ${price.taxLabel}` : price.taxLabel;
  const tax: Bar[] = price.taxEnabled
    ? [{ name: taxName, text: price.formattedTax, from: net, to: gross, look: "tax" }]
    : [];
  const total: Bar = { name: "Total", text: price.formatted, from: 0, to: gross, look: "whole" };
  if (price.taxEnabled && price.taxExempt) {
    const name = `Less ${price.taxLabel}`;
    return [...bars, { name, text: "exempt", from: running, to: gross, look: "tax" }, total];
  }
  return price.taxMode === "inclusive" ? [...bars, total, ...tax] : [...bars, ...tax, total];
}

export function Waterfall({ price }: { price: CalculatedPrice }) {
  const bars = barsOf(price);
  const ends = bars.flatMap((bar) => [bar.from, bar.to]);
  const low = Math.min(0, ...ends);
  const percent = (amount: number) => `${(amount / (Math.max(0, ...ends) - low || 1)) * 100}%`;
  return (
    <table class="waterfall" aria-label="Waterfall">
      <tbody>
        {bars.map(({ name, text, from, to, look }, index) => (
          <tr key={index} class={look ?? (to < from ? "down" : "up")}>
            <th scope="row" title={name}>
              {name}
            </th>
            <td class="track">
              <span
                style={{
                  marginLeft: percent(Math.min(from, to) - low),
                  width: percent(Math.abs(to - from)),
                }}
              />
            </td>
            <td>{text}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
