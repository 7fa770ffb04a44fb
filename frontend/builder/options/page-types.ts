/** The document's `pricingPage` and `presets`. */
import type { Configuration } from "../../shared/api-types";

/** A number is its digits, or "unlimited". */
export type FeatureValue = boolean | string | string[];
export type Section = "features" | "usageLimits";
export type Grant = Section | "usageLimitsExtensions";

export interface Feature {
  name: string;
  label?: string;
  description?: string;
  valueType: "BOOLEAN" | "NUMERIC" | "TEXT";
  defaultValue?: FeatureValue;
  unit?: string;
  tag?: string;
}

export interface Listing extends Partial<Record<Grant, Record<string, FeatureValue>>> {
  unit?: string;
  countVariableId?: string;
}

export interface PricingPage extends Record<Section, Feature[]> {
  planOptionId?: string;
  addOnOptionId?: string;
  usersVariableId?: string;
  plans: Record<string, Listing>;
  addOns: Record<string, Listing>;
}

export interface Preset extends Pick<Configuration, "selections"> {
  name: string;
  label?: string;
}
