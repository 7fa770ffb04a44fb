/** A project's Settings page: name, currency, tax, billing periods and visibility. */
import { Plus, Trash2 } from "lucide-preact";
import { useDraft } from "../draft/context";
import type { Doc, Settings } from "../draft/types";
import { Button, IconButton } from "../ui/buttons";
import type { Choice } from "../ui/choices";
import { ask } from "../ui/dialogs";
import type { Binding } from "../ui/Form";
import { CheckField, NumberField, SelectField, TextField } from "../ui/fields";
import { Card, PageHeading } from "../ui/layout";
import { PictureField } from "../ui/PictureField";
import { BillingPeriods } from "./BillingPeriods";
import { CURRENCIES, localeChoices } from "./locales";
import { useSetting } from "./useSetting";

export function SettingsPage() {
  const draft = useDraft();
  const { settings } = draft.doc.value;
  const { locale } = settings;
  const setting = useSetting();
  const field = <K extends "name" | "description" | "imageUrl">(name: K): Binding<Doc[K]> => ({
    value: draft.doc.value[name],
    error: draft.problems.value.find((it) => it.field === name)?.message,
    onChange: (value) => draft.set({ [name]: value }, name),
  });
  const places: Choice[] = [
    ["", `As usual for ${settings.currency}`],
    ...[..."0123456"].map((n): Choice => [n, n]),
  ];
  return (
    <>
      <PageHeading title="Settings" />
      <Card title="Product">
        <div class="with-picture">
          <div class="stack">
            <TextField label="Product name" {...field("name")} />
            <TextField label="Description" lines={2} {...field("description")} />
          </div>
          <PictureField subject="product picture" isLarge {...field("imageUrl")} />
        </div>
      </Card>
      <Card title="Money">
        <div class="field-row">
          <SelectField
            label="Currency"
            hint="Changing it converts no prices."
            choices={CURRENCIES}
            {...setting("currency")}
          />
          <SelectField
            label="Locale"
            hint="How amounts are written."
            choices={localeChoices(locale)}
            {...setting("locale")}
          />
          <SelectField
            label="Decimals"
            choices={places}
            value={settings.decimalPlaces ?? ""}
            onChange={(it) => setting("decimalPlaces").onChange(it || null)}
          />
          <NumberField
            label="Round prices to"
            placeholder="The last decimal"
            hint="For cash rounding."
            locale={locale}
            {...setting("roundingIncrement")}
          />
        </div>
      </Card>
      <Card title="Tax">
        <CheckField label="Charge tax" {...setting("taxEnabled")} />
        {settings.taxEnabled && (
          <>
            <div class="field-row">
              <NumberField label="Tax rate" unit="%" locale={locale} {...setting("taxRate")} />
              <TextField label="Tax name" {...setting("taxLabel")} />
              <SelectField<Settings["taxMode"]>
                label="Your prices"
                choices={{ exclusive: "Have tax added", inclusive: "Include tax" }}
                {...setting("taxMode")}
              />
            </div>
            <Regions />
          </>
        )}
      </Card>
      <BillingPeriods />
      <Card title="Shoppers">
        <CheckField
          label="Public"
          hint="Once published, anyone can open its page. Otherwise only your team and your API keys can price it."
          {...setting("public")}
        />
        <CheckField
          label="Show the breakdown"
          hint="Shoppers see the lines that make up the price."
          {...setting("showBreakdown")}
        />
      </Card>
      <Card title="Safety checks">
        <CheckField label="Allow prices below zero" {...setting("allowNegative")} />
        <CheckField
          label="Count a division by zero as 0"
          hint="Otherwise that configuration has no price."
          value={settings.divisionByZero === "zero"}
          onChange={(isOn) => setting("divisionByZero").onChange(isOn ? "zero" : "error")}
        />
      </Card>
    </>
  );
}

function Regions() {
  const { locale, taxRate } = useDraft().doc.value.settings;
  const { value: regions, error, onChange } = useSetting()("taxRegions");
  const add = () =>
    ask("Add a tax region", {
      initial: { code: "" },
      action: "Add region",
      onSubmit: ({ code }) =>
        onChange({ [code.trim().toUpperCase()]: { taxRate: taxRate ?? "0" }, ...regions }),
      children: (bind) => (
        <TextField
          label="Code"
          hint="What your shop sends as the tax region, such as DE."
          required
          {...bind("code")}
        />
      ),
    });
  return (
    <>
      {Object.entries(regions).map(([code, region]) => {
        const change = (fields: typeof region) =>
          onChange({ ...regions, [code]: { ...region, ...fields } });
        const remove = () =>
          onChange(Object.fromEntries(Object.entries(regions).filter(([other]) => other !== code)));
        return (
          <div key={code} class="inline-fields">
            <strong class="region-code">{code}</strong>
            <NumberField
              label={`Rate in ${code}`}
              isLabelHidden
              unit="%"
              locale={locale}
              value={region.taxRate}
              onChange={(it) => change({ taxRate: it })}
            />
            <TextField
              label={`Name in ${code}`}
              isLabelHidden
              placeholder="Name"
              value={region.taxLabel}
              onChange={(it) => change({ taxLabel: it })}
            />
            <IconButton icon={Trash2} label={`Remove ${code}`} onClick={remove} />
          </div>
        );
      })}
      {error && <p class="error">{error}</p>}
      <div>
        <Button look="quiet" icon={Plus} onClick={add}>
          Another rate for a region
        </Button>
      </div>
    </>
  );
}
