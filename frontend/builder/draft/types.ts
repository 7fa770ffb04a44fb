/**
 * The types of the project document that the builder edits. They come from the server's schemas,
 * so only the builder's differences are written here.
 */
import type { Selection } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import type * as Api from "../../shared/openapi";
import type { Preset, PricingPage } from "../options/page-types";

/** `Base`, with the fields of `Own` in place of its own or beside them. */
export type With<Base, Own> = Omit<Base, keyof Own> & Own;
/** `Base` once stored: the server fills in these fields, which a request may leave out. */
export type Filled<Base, Field extends keyof Base> = With<Base, Required<Pick<Base, Field>>>;
/** `Base` while it is typed in, when these fields may be empty. */
type Unfinished<Base, Field extends keyof Base> = With<Base, Partial<Pick<Base, Field>>>;

export type Token = With<Api.Token, { type: Api.Token["type"] | "mention" }>;
/** Text stays text until the server has read it, and then comes back as tokens. */
export type Formula = Token[] | string;

export type Variant = Api.Variant;
export type Option = With<Filled<Api.OptionBlock, "id" | "variants">, { defaultValue?: Selection }>;

export type BasePrice = Unfinished<Filled<Api.BasePrice, "id">, "basePrice">;
export type Group = Filled<Api.PriceGroup, "id">;

export interface ListedNumber extends Partial<Api.VariableOption> {
  /** While the list is unfinished, the number that the rest of the document knows this one by. */
  was?: Decimal;
}

export type Variable = With<
  Api.Variable,
  { id: string; variableOptions?: ListedNumber[]; variableFormula?: Formula }
>;

/** It has a `variableId` where the server has a `variableKey`: see `stored.ts`. */
export type Column = With<
  Omit<Api.TableColumn, "variableKey">,
  { id: string; variableId?: string }
>;
export type Row = With<
  Api.TableRow,
  { id: string; cells: Record<string, string | null | undefined>; priceFormula?: Formula }
>;
export type Table = With<Api.PriceTable, { id: string; tableColumns: Column[]; tableRows: Row[] }>;

export type UniquePrice = Filled<
  Api.UniquePrice,
  "id" | "uniquePriceQuantities" | "uniquePriceCellPrices" | "uniquePriceDefaultCellPrices"
>;

type Adapted = BasePrice | Group | Variable | Table | UniquePrice;
/** Any other type of block that the server has is taken as it describes it. */
type Other<Sent> = Sent extends { type: Adapted["type"] } ? never : With<Sent, { id: string }>;
export type Block = Adapted | Other<NonNullable<Api.Project["pricingBlocks"]>[number]>;
export type Rule = With<Api.Rule, { id: string; when: Formula; values?: string[] }>;

export type BillingPeriod = Unfinished<Api.BillingPeriod, "months">;
export type PriceSelection = With<Filled<Api.PriceSelection, "sortOrder">, { formula?: Formula }>;
export type Strategy = PriceSelection["strategy"];
export type Settings = With<
  Filled<Api.Settings, "currency">,
  {
    taxRate: Decimal | null;
    taxRegions: Record<string, Partial<Api.TaxRegion>>;
    billingPeriods?: BillingPeriod[] | null;
    priceSelection?: PriceSelection;
  }
>;

export type Drawing = Filled<Api.Drawing, "layers">;

export type Doc = With<
  Pick<Api.Project, (typeof FIELDS)[number]>,
  {
    drawing?: Drawing;
    pricingPage?: PricingPage;
    presets?: Preset[];
    settings: Settings;
    optionBlocks: Option[];
    pricingBlocks: Block[];
    formulaTokens: Formula;
    rules: Rule[];
    savedChecks?: Filled<Api.SavedCheck, "id" | "configuration">[];
  }
>;

export const COLLECTIONS = ["optionBlocks", "pricingBlocks", "rules"] as const;
/** The fields of a project that the builder loads and saves. */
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
  "savedChecks",
  "dismissedFindings",
  "costBlockId",
] as const;

export type Part = Option | Block | Rule;

export function collectionOf(part: Part): (typeof COLLECTIONS)[number] {
  if ("when" in part) return "rules";
  return "variants" in part ? "optionBlocks" : "pricingBlocks";
}

export type Summary = Api.ProjectSummary;
/** A reply whose `project` is a stored document, in which the server has filled in the ids. */
export type WithDoc<Reply> = With<Reply, { project: Doc & Summary }>;

export function newId(prefix: string): string {
  const bytes = crypto.getRandomValues(new Uint8Array(6));
  return `${prefix}_${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
