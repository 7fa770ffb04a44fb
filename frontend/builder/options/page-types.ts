/** The types of the document's `pricingPage` and `presets`, from the server's schemas. */
import type { Configuration } from "../../shared/api-types";
import type * as Api from "../../shared/openapi";
import type { With } from "../draft/types";

/** A number is its digits, or "unlimited". */
export type FeatureValue = boolean | string | string[];
export type Section = "features" | "usageLimits";
export type Grant = Section | "usageLimitsExtensions";

export type Feature = With<Api.Feature, { defaultValue?: FeatureValue }>;
export type Listing = With<Api.AddOnListing, Partial<Record<Grant, Record<string, FeatureValue>>>>;
export type PricingPage = With<
  Api.PricingPage,
  Record<Section, Feature[]> & Record<"plans" | "addOns", Record<string, Listing>>
>;
export type Preset = With<Api.Preset, Pick<Configuration, "selections">>;
