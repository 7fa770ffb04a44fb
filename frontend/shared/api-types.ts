/** The API's types under the names that the widget and the builder use, from the generated ones. */
import type { Decimal } from "./json";
import type * as Api from "./openapi";

export type {
  Availability,
  Billing,
  Fault,
  Layer,
  ListPrice,
  Problem as Refusal,
  PublicOption as Option,
  PublicPage as PricingPage,
  PublicPlan as Plan,
  PublicPreset as Preset,
  PublicProject as Product,
  PublicVariable as Variable,
  PublicVariant as Variant,
  Quote,
  Restriction,
} from "./openapi";

export type Card = Api.PublicPlan | Api.PublicAddOn;
/** A reply that is told from a `Failure` by its `success`. */
type Success<Reply> = Reply & { success: true };
export type Price = Success<Api.Price>;
export type PriceToken = Success<Api.CreatePriceTokenReply>;
export type ProductReply = Success<Api.ReadPublicProjectReply>;
export type QuoteReply = Success<Api.AskForQuoteReply>;
export type Failure = Api.Failure & { success: false };

export const SELECTION_MAPS = {
  dropdown: "dropdownSelections",
  "select-material": "selectMaterialSelections",
  "toggle-switch": "toggleSwitchSelections",
  carousel: "carouselSelections",
  checkbox: "checkboxSelections",
  modular: "modularSelections",
  "text-input": "textSelections",
} as const satisfies Record<OptionType, keyof Api.Selections>;

export type OptionType = Api.PublicOption["type"];
export type Counts = Record<string, Decimal>;
export type Selection = string | string[] | Counts;
export type VariableValue = Decimal | boolean;

/** The API's, but open to any map's name, so that one function serves every type of option. */
export interface Configuration {
  selections: Record<string, Record<string, Selection>>;
  variables: Record<string, VariableValue>;
}

/** All that a shopper chooses. */
export interface Choices extends Configuration {
  billingPeriod?: string;
}
