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

export interface Product {
  id: string;
  version?: Decimal;
  name: string;
  imageUrl: string | null;
  currency: string;
  locale: string;
  optionBlocks: Option[];
  variables: Variable[];
}

export interface Fault {
  code: string;
  path: string;
  message: string;
  blockId?: string;
  nearest?: Decimal[];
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

export interface Price {
  success: true;
  priceStatus: "priced" | "on-request";
  version?: Decimal;
  formatted: string;
  formattedSubtotal: string | null;
  formattedTax: string | null;
  totalPrice: Decimal | null;
  amounts: { net: Decimal; tax: Decimal; gross: Decimal } | null;
  basePrice?: Decimal | null;
  adjustments?: Adjustment[];
  formattedBasePrice?: string | null;
  formattedAdjustments?: string[];
  taxEnabled: boolean;
  taxMode: "exclusive" | "inclusive";
  taxRate: Decimal;
  taxLabel: string;
  configuration: Configuration;
  availability: Availability;
}

export interface Failure {
  success: false;
  error: { code: string; message: string; details: Fault[] };
  /** These two come with a configuration that was refused. */
  configuration?: Configuration;
  availability?: Availability;
}
