/** Shows which prices an import would raise, lower, add or remove. */
import { useState } from "preact/hooks";
import { languageTag, showNumber } from "../../shared/numbers";
import type { ImportChanges, ListedPrice } from "../../shared/openapi";
import type { Settings } from "../draft/types";
import { counted } from "../text";
import { Tabs } from "../ui/buttons";
import { ScrollArea } from "./ScrollArea";

type ChangeKind = Exclude<keyof ImportChanges, "keyNames" | "unchanged">;

const KINDS: [ChangeKind, string][] = [
  ["risen", "Rise"],
  ["fallen", "Fall"],
  ["vanished", "Vanish"],
  ["appeared", "Appear"],
  ["altered", "Formula or on request"],
];

export function PriceChanges(props: { changes: ImportChanges; settings: Settings }) {
  const { changes, settings } = props;
  const [picked, setPicked] = useState<ChangeKind>();
  const kinds = KINDS.filter(([kind]) => Number(changes[kind].count));
  const current = (kinds.find(([kind]) => kind === picked) ?? kinds[0])?.[0];
  const money = new Intl.NumberFormat(languageTag(settings.locale), {
    style: "currency",
    currency: settings.currency,
    maximumFractionDigits: 20,
  });
  const show = (price: ListedPrice | null) => {
    if (price?.amount) return money.format(price.amount as `${number}`);
    return price?.formula ? `=${price.formula}` : (price?.label ?? "–");
  };
  const { count, prices } = current ? changes[current] : { count: "0", prices: [] };
  return (
    <section class="stack" aria-label="What changes">
      <div class="heading-row">
        <h3>What changes</h3>
        <p class="hint">{counted(Number(changes.unchanged), "price")} unchanged</p>
      </div>
      {current ? (
        <>
          <Tabs
            label="Kind of change"
            tabs={kinds.map(([kind, name]) => [
              kind,
              `${name} (${Number(changes[kind].count).toLocaleString("en")})`,
            ])}
            current={current}
            onPick={setPicked}
          />
          <ScrollArea label="Changed prices">
            <table class="import-changes" data-kind={current}>
              <thead>
                <tr>
                  {changes.keyNames.map((name) => (
                    <th key={name}>{name}</th>
                  ))}
                  <th class="amount">Now</th>
                  <th class="amount">After</th>
                  <th class="amount">Change</th>
                </tr>
              </thead>
              <tbody>
                {prices.map(({ keys, period, before, after, percent }, index) => (
                  <tr key={index}>
                    {keys.map((key, column) => (
                      <td key={column}>{key}</td>
                    ))}
                    <td class="amount">{show(before)}</td>
                    <td class="amount">
                      {period && <span class="badge">{period}</span>} {show(after)}
                    </td>
                    <td class="amount percent">
                      {percent &&
                        `${current === "risen" ? "+" : ""}${showNumber(percent, settings.locale)}%`}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </ScrollArea>
          {prices.length < Number(count) && (
            <p class="hint">
              The {prices[0]?.percent ? "steepest" : "first"} {prices.length} are shown.
            </p>
          )}
        </>
      ) : (
        <p>No price changes.</p>
      )}
    </section>
  );
}
