/** The settings card that edits a subscription's billing periods. */
import { ArrowUp, Plus, Trash2 } from "lucide-preact";
import { useDraft } from "../draft/context";
import type { BillingPeriod } from "../draft/types";
import { slug } from "../text";
import { Button, IconButton } from "../ui/buttons";
import { ask } from "../ui/dialogs";
import { NumberField, TextField } from "../ui/fields";
import { Card } from "../ui/layout";
import { useSetting } from "./useSetting";

const USUAL: BillingPeriod[] = [
  { key: "monthly", label: "Monthly", factor: "1", months: "1" },
  { key: "6-month", label: "Six months", factor: "1", months: "6" },
  { key: "yearly", label: "Yearly", factor: "1", months: "12" },
];

export function BillingPeriods() {
  const { locale } = useDraft().doc.value.settings;
  const { value, error, onChange } = useSetting()("billingPeriods");
  const periods = value ?? [];
  const add = () =>
    ask("Add a billing period", {
      initial: { label: "" },
      action: "Add period",
      onSubmit({ label }) {
        const taken = periods.map((period) => period.key);
        onChange([...periods, { key: slug(label, "-", taken), label, factor: "1", months: "1" }]);
      },
      children: (bind) => <TextField label="Name" required {...bind("label")} />,
    });
  return (
    <Card
      title="Billing periods"
      lead="For subscriptions. Your prices are then for one month, and a factor of 0.9 takes 10% off. The first period is the default."
    >
      {periods.map((period, index) => {
        const name = period.label || period.key;
        const others = periods.filter((other) => other !== period);
        const bind = (field: "label" | "months" | "factor", heading: string) => ({
          label: index ? `${heading} of ${name}` : heading,
          isLabelHidden: index > 0,
          value: period[field],
          onChange: (next?: string) => onChange(periods.with(index, { ...period, [field]: next })),
        });
        return (
          <div key={period.key} class="period">
            <TextField {...bind("label", "Name")} />
            <NumberField locale={locale} {...bind("months", "Months")} />
            <NumberField locale={locale} {...bind("factor", "Factor")} />
            <IconButton
              icon={ArrowUp}
              label={`Move ${name} up`}
              disabled={!index}
              onClick={() => onChange(others.toSpliced(index - 1, 0, period))}
            />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => onChange(others)} />
          </div>
        );
      })}
      {error && <p class="error">{error}</p>}
      <div>
        <Button look="quiet" icon={Plus} onClick={periods.length ? add : () => onChange(USUAL)}>
          {periods.length ? "Another period" : "Sell by the month and the year"}
        </Button>
      </div>
    </Card>
  );
}
