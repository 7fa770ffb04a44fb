import { useId } from "preact/hooks";
import type { Counts } from "../../shared/api-types";
import { own } from "../../shared/own";
import { Caption, type Offer, Sample } from "./Choices";
import { Counter } from "./Counter";

interface Props {
  offers: Offer[];
  counts: Counts;
  onChange(counts: Counts): void;
}

export function Modules({ offers, counts, onChange }: Props) {
  const id = useId();
  return (
    <div class="modules">
      {offers.map((offer, index) => {
        const count = own(counts, offer.value) ?? "0";
        const max = offer.disabledBy ? 0 : Number(offer.maxCount ?? Infinity);
        const set = (next: number | string) => onChange({ ...counts, [offer.value]: String(next) });
        const labelId = `${id}-${index}`;
        return (
          <div key={offer.value} class="module">
            <Sample offer={offer} />
            <span id={labelId}>
              <Caption offer={offer} />
            </span>
            <Counter value={Number(count)} min={0} max={max} subject={labelId} onChange={set}>
              <input
                inputMode="numeric"
                aria-labelledby={labelId}
                value={count}
                disabled={!max && count === "0"}
                onFocus={(event) => event.currentTarget.select()}
                onInput={(event) => set(event.currentTarget.value || "0")}
              />
            </Counter>
          </div>
        );
      })}
    </div>
  );
}
