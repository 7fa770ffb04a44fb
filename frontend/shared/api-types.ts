/** The public API's shapes, as `parseExact` gives them. */
import type { Decimal } from "./json";

export const SELECTION_MAPS = {
  dropdown: "dropdownSelections",
  "select-material": "selectMaterialSelections",
  "toggle-switch": "toggleSwitchSelections",
  carousel: "carouselSelections",
  checkbox: "checkboxSelections",
  modular: "modularSelections",
  "text-input": "textSelections",
} as const;

export type OptionType = keyof typeof SELECTION_MAPS;
export type Counts = Record<string, Decimal>;
export type Selection = string | string[] | Counts;
export type VariableValue = Decimal | boolean;

export interface Configuration {
  selections: Record<string, Record<string, Selection>>;
  variables: Record<string, VariableValue>;
}

/** All that a shopper chooses. */
export interface Choices extends Configuration {
  billingPeriod?: string;
}

export interface Variant {
  value: string;
  label: string;
  description: string | null;
  color: string | null;
  imageUrl: string | null;
  maxCount: Decimal | null;
}

export interface Option {
  id: string;
  type: OptionType;
  name: string;
  description: string | null;
  required: boolean;
  maxLength: Decimal | null;
  variants: Variant[];
}

export interface Variable {
  id: string;
  key: string;
  type: "number" | "boolean" | "select";
  name: string;
  description: string | null;
  computed: boolean;
  min: Decimal | null;
  max: Decimal | null;
  step: Decimal | null;
  unit: string | null;
  options: { value: Decimal; label: string }[];
}

/** Its lengths are in the unit of the product's width. */
export interface Layer {
  name?: string;
  imageUrl?: string;
  color?: string;
  colorOptionId?: string;
  blockId?: string;
  value?: string;
  position?: Decimal;
  atLeast?: Decimal;
  left?: Decimal;
  right?: Decimal;
  top?: Decimal;
  bottom?: Decimal;
  width?: Decimal;
  height?: Decimal;
}

export interface Drawing {
  widthVariableId: string | null;
  heightVariableId: string | null;
  width: Decimal | null;
  height: Decimal | null;
  heightFactor: Decimal;
  layers: Layer[];
  sampleOptionIds: string[];
  showsInset: boolean;
}

export interface ListPrice {
  billingPeriod: string | null;
  priceStatus: "priced" | "on-request" | "unavailable";
  formatted: string | null;
  per: string[];
}

export interface Card {
  value: string;
  label: string;
  description: string | null;
  prices: ListPrice[];
  highlights: { label: string; value: string | true }[];
  moreHighlights: Decimal;
}

export interface Plan extends Card {
  buildsOn: string | null;
}

export interface PricingPage {
  planOptionId: string | null;
  addOnOptionId: string | null;
  isBeforeTax: boolean;
  plans: Plan[];
  addOns: (Card & { countVariableKey: string | null; availableFor: string[] })[];
  comparison: {
    heading: string;
    rows: { label: string; description: string | null; cells: (string | boolean)[] }[];
  }[];
}

export interface Preset extends Pick<Configuration, "selections"> {
  name: string;
  label: string;
}

export interface Product {
  id: string;
  version?: Decimal;
  name: string;
  imageUrl: string | null;
  drawing: Drawing | null;
  currency: string;
  locale: string;
  billingPeriods: { key: string; label: string; months: Decimal }[];
  optionBlocks: Option[];
  variables: Variable[];
  pricingPage: PricingPage | null;
  presets: Preset[];
}

export interface Fault {
  code: string;
  path: string;
  message: string;
  blockId?: string;
  nearest?: Decimal[];
  minimum?: Decimal;
  maximum?: Decimal;
  label?: string;
  ruleMessage?: string | null;
  tokenIndex?: Decimal;
  position?: Decimal;
  suggestion?: string;
}

export interface Restriction {
  blockId: string;
  values: string[] | null;
  message: string | null;
}

export interface Availability {
  hidden: Restriction[];
  disabled: Restriction[];
}

export interface Adjustment {
  blockId: string | null;
  blockName: string;
  amount: Decimal;
  kind?: string;
}

export interface Amounts {
  net: Decimal;
  tax: Decimal;
  gross: Decimal;
}

export interface Billing {
  key: string;
  label: string;
  months: Decimal;
  formattedDue: string | null;
  formattedSaving: string | null;
  savingPercent: Decimal | null;
}

export interface Price {
  success: true;
  priceStatus: "priced" | "on-request";
  version?: Decimal;
  formatted: string;
  formattedSubtotal: string | null;
  formattedTax: string | null;
  totalPrice: Decimal | null;
  currency: string;
  amounts: Amounts | null;
  amountsDue: Amounts | null;
  billing: Billing | null;
  basePrice?: Decimal | null;
  adjustments?: Adjustment[];
  formattedBasePrice?: string | null;
  formattedAdjustments?: string[];
  /** Why the total is not the sum of a pricing page's cards. */
  listNote?: { code: string; message: string };
  taxEnabled: boolean;
  taxExempt: boolean;
  taxMode: "exclusive" | "inclusive";
  taxRate: Decimal;
  taxLabel: string;
  configuration: Configuration;
  availability: Availability;
}

export interface PriceToken {
  success: true;
  token: string;
  /** In seconds. */
  expiresIn: Decimal;
}

export type { Quote } from "./openapi";

export interface Refusal {
  code: string;
  message: string;
  details: Fault[];
}

export interface Failure {
  success: false;
  error: Refusal;
  /** These two come with a configuration that was refused. */
  configuration?: Configuration;
  availability?: Availability;
}
