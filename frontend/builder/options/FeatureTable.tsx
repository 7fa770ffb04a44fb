/** The table where a pricing page's features and limits are set for each plan. */
import { Pencil } from "lucide-preact";
import { useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import { editableNumber, typedNumber } from "../typed-numbers";
import { TextField } from "../ui/fields";
import { deleteItem, Menu, moveItems } from "../ui/Menu";
import { toast } from "../ui/toasts";
import { askForFeature } from "./feature-dialog";
import * as edits from "./page-edits";
import type { Feature, FeatureValue, Grant, PricingPage, Section } from "./page-types";

const HEADINGS = { usageLimits: "Limits", features: "Features" };

interface Props {
  page: PricingPage;
  cards: edits.Card[];
}

export function FeatureTable({ page, cards, search }: Props & { search: string }) {
  const draft = useDraft();
  const isFound = (it: Feature) =>
    `${edits.featureName(it)} ${it.tag ?? ""}`.toLowerCase().includes(search.trim().toLowerCase());
  const setUnit = (card: edits.Card, unit: string) =>
    edits.changeListing(draft, card, { unit: unit || undefined }, `${card.value} unit`);
  const isAddOn = cards[0]?.among === "addOns";
  return (
    <div class="feature-table">
      <table aria-label="Features and limits">
        <thead>
          <tr>
            <td />
            {cards.map(({ value, label }) => (
              <th key={value}>{label}</th>
            ))}
            {isAddOn && <th>Each adds</th>}
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Price is per</th>
            {cards.map((card) => (
              <td key={card.value}>
                <TextField
                  label={`Price of ${card.label} is per`}
                  isLabelHidden
                  placeholder="month"
                  value={edits.listingOf(page, card).unit}
                  onChange={(unit) => setUnit(card, unit)}
                />
              </td>
            ))}
          </tr>
        </tbody>
        {edits.SECTIONS.filter((section) => page[section].some(isFound)).map((section) => (
          <tbody key={section}>
            <tr>
              <th scope="rowgroup">{HEADINGS[section]}</th>
            </tr>
            {page[section].filter(isFound).map((feature) => (
              <Row key={feature.name} {...{ page, cards, section, feature }} />
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}

function Row({ page, cards, section, feature }: Props & { section: Section; feature: Feature }) {
  const draft = useDraft();
  const name = edits.featureName(feature);
  const all = page[section];
  const index = all.indexOf(feature);
  const move = (to: number) =>
    edits.changePage(draft, { [section]: all.toSpliced(index, 1).toSpliced(to, 0, feature) });
  const remove = () => {
    edits.changePage(draft, edits.withoutFeature(page, section, feature));
    toast(`Deleted ${name}. Undo brings it back.`);
  };
  const cell = (card: edits.Card, grant: Grant, label: string) => (
    <td key={`${card.among} ${card.value} ${grant}`}>
      <ValueField
        {...{ label, feature }}
        value={edits.granted(page, card, grant, feature)}
        onChange={(value) => edits.setGranted(draft, card, grant, feature, value)}
      />
    </td>
  );
  const canBeExtended = section === "usageLimits" && feature.valueType === "NUMERIC";
  return (
    <tr>
      <th scope="row">
        <div>
          <Menu
            label={`More for ${name}`}
            items={[
              { text: "Details", icon: Pencil, run: () => askForFeature(draft, section, feature) },
              ...moveItems(all, index, move),
              deleteItem(remove),
            ]}
          />
          <span>
            {name} <span class="hint">{feature.unit}</span>
          </span>
        </div>
      </th>
      {cards.map((card) => cell(card, section, `${name} in ${card.label}`))}
      {cards
        .filter((card) => card.among === "addOns" && canBeExtended)
        .map((card) => cell(card, "usageLimitsExtensions", `${name} added by ${card.label}`))}
    </tr>
  );
}

interface ValueProps {
  label: string;
  feature: Feature;
  value?: FeatureValue;
  onChange(value: FeatureValue): void;
}

function ValueField(props: ValueProps) {
  const { label, feature, value, onChange } = props;
  if (feature.valueType === "NUMERIC") return <AmountField {...props} />;
  if (feature.valueType === "BOOLEAN") {
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={!!value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    );
  }
  const isList = Array.isArray(value ?? feature.defaultValue);
  return (
    <TextField
      label={label}
      isLabelHidden
      value={[value || ""].flat().join(", ")}
      onChange={(text) => onChange(text && isList ? text.split(", ") : text)}
    />
  );
}

/** A field for a number or "unlimited". It saves no other text, as the server would accept it. */
function AmountField({ label, feature, value, onChange }: ValueProps) {
  const { locale } = useDraft().doc.value.settings;
  const [typed, setTyped] = useState<{ text: string; over: string; error?: string } | null>(null);
  const stored = typeof value === "string" ? value : "";
  const current = typed?.over === stored ? typed : null;
  const read = (text: string) => {
    if (/^(unlimited|∞)$/i.test(text)) return edits.UNLIMITED;
    return text && typedNumber(text, locale, feature.unit);
  };
  const type = (text: string) => {
    try {
      const amount = read(text.trim());
      setTyped({ text, over: amount });
      onChange(amount);
    } catch (error) {
      const why = /\d/.test(text) ? (error as Error).message : "Type a number, or unlimited.";
      setTyped({ text, over: stored, error: `Not saved. ${why}` });
    }
  };
  return (
    <TextField
      label={label}
      isLabelHidden
      value={current?.text ?? (/^[\d.-]+$/.test(stored) ? editableNumber(stored, locale) : stored)}
      error={current?.error}
      onChange={type}
    />
  );
}
