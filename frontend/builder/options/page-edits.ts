/** Reads and changes a pricing page's plans, add-ons and features. */
import { own } from "../../shared/own";
import type { Draft } from "../draft/Draft";
import { labelOf } from "../draft/queries";
import type { Doc } from "../draft/types";
import type { Feature, FeatureValue, Grant, Listing, PricingPage, Section } from "./page-types";

/** One plan or add-on. */
export interface Card {
  among: "plans" | "addOns";
  value: string;
  label: string;
}

export const SECTIONS: Section[] = ["usageLimits", "features"];
export const UNLIMITED = "unlimited";

export function grantsOf(section: Section): Grant[] {
  return section === "features" ? [section] : [section, "usageLimitsExtensions"];
}

export function featureName(feature: Feature): string {
  return feature.label || feature.name;
}

export function cardsOf(doc: Doc, among: Card["among"]): Card[] {
  const id = among === "plans" ? doc.pricingPage?.planOptionId : doc.pricingPage?.addOnOptionId;
  const variants = doc.optionBlocks.find((option) => option.id === id)?.variants ?? [];
  return variants.map((variant) => ({ among, value: variant.value, label: labelOf(variant) }));
}

export function listingOf(page: PricingPage, card: Card): Listing {
  return own(page[card.among], card.value) ?? {};
}

/** A feature's value on a card. A plan falls back on the feature's default; an add-on does not. */
export function granted(page: PricingPage, card: Card, grant: Grant, feature: Feature) {
  const usual = card.among === "plans" && grant !== "usageLimitsExtensions";
  return (
    own(listingOf(page, card)[grant], feature.name) ?? (usual ? feature.defaultValue : undefined)
  );
}

// Its keys are merchants' own names, such as "__proto__", so none is ever assigned to.
export function changePage(draft: Draft, fields: Partial<PricingPage>, topic?: string): void {
  const empty = { features: [], usageLimits: [], plans: {}, addOns: {} };
  const pricingPage = { ...empty, ...draft.doc.value.pricingPage, ...fields };
  draft.set({ pricingPage }, topic);
}

export function changeListing(draft: Draft, card: Card, fields: Listing, topic?: string): void {
  const page = draft.doc.value.pricingPage;
  if (!page) return;
  const listing = { ...listingOf(page, card), ...fields };
  changePage(draft, { [card.among]: { ...page[card.among], [card.value]: listing } }, topic);
}

export function setGranted(
  draft: Draft,
  card: Card,
  grant: Grant,
  feature: Feature,
  value: FeatureValue,
): void {
  const page = draft.doc.value.pricingPage;
  if (!page) return;
  const values = listingOf(page, card)[grant];
  const needsSaying = value || (card.among === "plans" && feature.defaultValue);
  const changed = needsSaying
    ? { ...values, [feature.name]: value || false }
    : without(values, feature.name);
  const topic = typeof value === "boolean" ? undefined : `${card.value} ${grant} ${feature.name}`;
  changeListing(draft, card, { [grant]: changed }, topic);
}

/** The page without a feature, in every plan and add-on too, as the server refuses unknown ones. */
export function withoutFeature(page: PricingPage, section: Section, feature: Feature): PricingPage {
  const cleared = (listings: Record<string, Listing>) =>
    Object.fromEntries(
      Object.entries(listings).map(([value, listing]) => {
        const grants = grantsOf(section).map((it) => [it, without(listing[it], feature.name)]);
        return [value, { ...listing, ...Object.fromEntries(grants) }];
      }),
    );
  return {
    ...page,
    [section]: page[section].filter((it) => it !== feature),
    plans: cleared(page.plans),
    addOns: cleared(page.addOns),
  };
}

function without<T>(record: Record<string, T> | undefined, key: string) {
  const kept = Object.entries(record ?? {}).filter(([name]) => name !== key);
  return kept.length ? Object.fromEntries(kept) : undefined;
}
