/** The project document, as `parseExact` gives it. */
import type { Layer, OptionType, Selection } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import { AUDIT_FIELDS, type AuditFields } from "../audit/types";
import type { Preset, PricingPage } from "../options/page-types";

export interface Token {
  type:
    | "block"
    | "number"
    | "operator"
    | "paren"
    | "function"
    | "comma"
    | "string"
    | "name"
    | "mention";
  value?: string;
  blockId?: string;
  spelling?: string;
  space?: string;
  spaceAfter?: string;
}

/** Text stays text until the server has read it, and then comes back as tokens. */
export type Formula = Token[] | string;

export interface Variant {
  value: string;
  label?: string;
  description?: string;
  color?: string;
  imageUrl?: string;
  maxCount?: Decimal;
  private?: boolean;
}

export interface Option {
  id: string;
  type: OptionType;
  name: string;
  description?: string;
  required: boolean;
  defaultValue?: Selection;
  maxLength?: Decimal;
  variants: Variant[];
}

interface Common {
  id: string;
  name: string;
  description?: string;
  enabled: boolean;
  groupId?: string;
}

export interface BasePrice extends Common {
  type: "base-price";
  basePrice?: Decimal;
}

export interface Group extends Common {
  type: "price-group";
}

export interface ListedNumber {
  value?: Decimal;
  label?: string;
  /** While the list is unfinished, the number that the rest of the document knows this one by. */
  was?: Decimal;
}

export interface Variable extends Common {
  type: "variable";
  variableKey: string;
  variableFormerKeys?: string[];
  variableType?: "number" | "boolean" | "select";
  variableDefaultValue?: Decimal | boolean;
  variableHiddenValue?: Decimal | boolean;
  variableMin?: Decimal;
  variableMax?: Decimal;
  variableStep?: Decimal;
  variableUnit?: string;
  variableOptions?: ListedNumber[];
  variableFormula?: Formula;
  variablePrivate?: boolean;
}

export interface Column {
  id: string;
  label?: string;
  type: "option-ref" | "variable-ref" | "number" | "text";
  optionBlockId?: string;
  /** The server has a `variableKey` in its place: see `stored.ts`. */
  variableId?: string;
  match?: "up-to" | "from" | "exact";
}

export interface Row {
  id: string;
  cells: Record<string, string | null | undefined>;
  priceAdjustment?: Decimal;
  priceFormula?: Formula;
  priceLabel?: string;
  unavailable?: boolean;
  periodPrices?: Record<string, Decimal>;
}

export interface Table extends Common {
  type: "price-table";
  tableColumns: Column[];
  tableRows: Row[];
  tableNoMatch?: "error" | "on-request" | "zero";
}

export interface UniquePrice extends Common {
  type: "unique-price";
  uniquePriceModularBlockId: string;
  uniquePriceVariantId: string;
  uniquePriceColumnOptionBlockId: string;
  uniquePriceQuantities: Decimal[];
  uniquePriceCellPrices: Record<string, Decimal>;
  uniquePriceDefaultCellPrices: Record<string, Decimal>;
  uniquePriceDefaultPerUnit?: boolean;
}

export type Block = BasePrice | Group | Variable | Table | UniquePrice;

export interface Rule {
  id: string;
  when: Formula;
  action: "hide" | "disable" | "forbid" | "on-request";
  blockId?: string;
  values?: string[];
  message?: string;
}

export interface BillingPeriod {
  key: string;
  label?: string;
  factor?: Decimal;
  months?: Decimal;
}

export type Strategy = "lowest" | "highest" | "sort-order" | "original" | "formula";

export interface PriceSelection {
  strategy: Strategy;
  formula?: Formula;
  sortOrder: string[];
  missingInput: "fallback" | "zero";
  skipZeroPrice: boolean;
  fallbackStrategy: Strategy;
}

export interface Settings {
  currency: string;
  locale: string;
  decimalPlaces: Decimal | null;
  roundingIncrement: Decimal | null;
  taxEnabled: boolean;
  taxRate: Decimal | null;
  taxMode: "exclusive" | "inclusive";
  taxLabel: string;
  taxRegions: Record<string, { taxRate?: Decimal; taxLabel?: string }>;
  allowNegative: boolean;
  divisionByZero: "error" | "zero";
  allowedOrigins: string[] | null;
  billingPeriods?: BillingPeriod[] | null;
  priceSelection?: PriceSelection;
  priceCodes?: string[];
  public: boolean;
  showBreakdown: boolean;
}

export interface Drawing {
  widthVariableId?: string;
  heightVariableId?: string;
  width?: Decimal;
  height?: Decimal;
  layers: Layer[];
}

export interface Doc extends AuditFields {
  name: string;
  description?: string;
  imageUrl?: string;
  drawing?: Drawing;
  pricingPage?: PricingPage;
  presets?: Preset[];
  settings: Settings;
  optionBlocks: Option[];
  pricingBlocks: Block[];
  formulaTokens: Formula;
  rules: Rule[];
}

export const COLLECTIONS = ["optionBlocks", "pricingBlocks", "rules"] as const;
export const FIELDS = [
  "name",
  "description",
  "imageUrl",
  "drawing",
  "pricingPage",
  "presets",
  "settings",
  "formulaTokens",
  ...COLLECTIONS,
  ...AUDIT_FIELDS,
] as const;

export type Part = Option | Block | Rule;

export function collectionOf(part: Part): (typeof COLLECTIONS)[number] {
  if ("when" in part) return "rules";
  return "variants" in part ? "optionBlocks" : "pricingBlocks";
}

export interface Summary {
  id: string;
  name: string;
  revision: Decimal;
  publishedVersion: Decimal | null;
  hasUnpublishedChanges: boolean;
  createdAt: string;
  updatedAt: string;
}

export function newId(prefix: string): string {
  const bytes = crypto.getRandomValues(new Uint8Array(6));
  return `${prefix}_${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
