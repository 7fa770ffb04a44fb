/** The switch between billing periods. */
import type { Session } from "../session";
import { useLanguage } from "../words";
import { ChoiceList } from "./ChoiceList";
import { Group } from "./Field";

export function Billing({ session }: { session: Session }) {
  const { words } = useLanguage();
  const periods = session.product?.billingPeriods ?? [];
  if (periods.length < 2) return null;
  const chosen = session.chosen.billingPeriod ?? periods[0]?.key;
  return (
    <Group block={{ name: words.billing }} problems={[]} isRadio>
      <ChoiceList
        layout="periods"
        choices={periods.map(({ key, label }) => ({ value: key, label }))}
        isChosen={(key) => key === chosen}
        onToggle={(billingPeriod) => session.choose({ billingPeriod })}
      />
    </Group>
  );
}
