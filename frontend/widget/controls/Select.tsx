import { useLanguage } from "../words";
import type { Offer } from "./Choices";
import type { Wiring } from "./Field";

interface Props {
  wiring: Wiring;
  offers: Offer[];
  value: string;
  onChange(value: string): void;
}

export function Select({ wiring, offers, value, onChange }: Props) {
  const { words } = useLanguage();
  const chosen = offers.find((offer) => offer.value === value);
  return (
    <>
      <select
        {...wiring}
        value={chosen ? value : ""}
        onChange={(e) => onChange(e.currentTarget.value)}
      >
        {!chosen && (
          <option value="" disabled>
            {words.choose}
          </option>
        )}
        {offers.map(({ value, label, disabledBy }) => (
          <option key={value} value={value} disabled={!!disabledBy}>
            {disabledBy?.message ? `${label} (${disabledBy.message})` : label}
          </option>
        ))}
      </select>
      {chosen?.description && <p class="hint">{chosen.description}</p>}
    </>
  );
}
