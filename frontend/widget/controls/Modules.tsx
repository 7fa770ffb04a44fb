import { useId } from "preact/hooks";
import type { Counts } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import { own } from "../../shared/own";
import { Caption, type Offer, Sample } from "./Choices";
import { Counter } from "./Counter";
import { useTyping } from "./typing";

interface Props {
  offers: Offer[];
  counts: Counts;
  onChange(counts: Counts): void;
}

export function Modules({ offers, counts, onChange }: Props) {
  return (
    <div class="modules">
      {offers.map((offer) => (
        <Module
          key={offer.value}
          offer={offer}
          count={own(counts, offer.value) ?? "0"}
          onChange={(count) => onChange({ ...counts, [offer.value]: String(count) })}
        />
      ))}
    </div>
  );
}

interface ModuleProps {
  offer: Offer;
  count: Decimal;
  onChange(count: Decimal | number): void;
}

function Module({ offer, count, onChange }: ModuleProps) {
  const id = useId();
  const max = offer.disabledBy ? 0 : Number(offer.maxCount ?? Infinity);
  return (
    <div class="module">
      <Sample offer={offer} />
      <span id={id}>
        <Caption offer={offer} />
      </span>
      <Counter value={Number(count)} min={0} max={max} subject={id} onChange={onChange}>
        <input
          inputMode="numeric"
          aria-labelledby={id}
          disabled={!max && count === "0"}
          onFocus={(event) => event.currentTarget.select()}
          {...useTyping(count, onChange, (text) => text || "0")}
        />
      </Counter>
    </div>
  );
}
