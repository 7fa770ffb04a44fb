/** Describes in words how two versions of a pricing page differ. */
import { findBlock } from "../draft/queries";
import { same } from "../draft/same";
import type { Doc } from "../draft/types";
import { counted } from "../text";
import { cardsOf, featureName, granted, grantsOf, listingOf, SECTIONS } from "./page-edits";
import type { Feature, FeatureValue, PricingPage, Section } from "./page-types";

const MOST_LINES = 12;
const ROLES = {
  planOptionId: "Plans",
  addOnOptionId: "Add-ons",
  usersVariableId: "Users",
} as const;

export function pageChanges(before: Doc, after: Doc): string[] {
  const [was, is] = [before.pricingPage, after.pricingPage];
  if (same(was, is)) return [];
  if (!was || !is) return [is ? "Turned on" : "Turned off"];
  const blockName = (doc: Doc, id?: string) => findBlock(doc, id)?.name;
  const lines = [
    ...(Object.keys(ROLES) as (keyof typeof ROLES)[])
      .filter((role) => was[role] !== is[role])
      .flatMap((role) =>
        line(ROLES[role], blockName(before, was[role]), blockName(after, is[role])),
      ),
    ...SECTIONS.flatMap((section) => sectionChanges(after, was, is, section)),
    ...allCards(after).flatMap((card) => {
      const [a, b] = [listingOf(was, card), listingOf(is, card)];
      const counts = [a, b].map((it) => blockName(after, it.countVariableId));
      return [
        ...line(`${card.label}, unit`, a.unit, b.unit),
        ...line(`${card.label}, counted by`, counts[0], counts[1]),
      ];
    }),
  ];
  if (lines.length <= MOST_LINES) return lines.length ? lines : ["Its order or details changed"];
  const more = counted(lines.length - MOST_LINES, "more change");
  return [...lines.slice(0, MOST_LINES), `and ${more}`];
}

function allCards(doc: Doc) {
  return [...cardsOf(doc, "plans"), ...cardsOf(doc, "addOns")];
}

function sectionChanges(doc: Doc, was: PricingPage, is: PricingPage, section: Section): string[] {
  const former = new Map(was[section].map((it) => [it.name, it]));
  const cards = allCards(doc);
  const changesTo = (a: Feature, b: Feature) => [
    ...line("Renamed", featureName(a), featureName(b)),
    ...line(`${featureName(b)}, description`, a.description, b.description),
    ...line(`${featureName(b)}, heading`, a.tag, b.tag),
    ...line(`${featureName(b)}, unit`, a.unit, b.unit),
    ...cards.flatMap((card) =>
      grantsOf(section).flatMap((grant) =>
        line(
          `${card.label}, ${grant === section ? "" : "extra "}${featureName(b)}`,
          granted(was, card, grant, a),
          granted(is, card, grant, b),
        ),
      ),
    ),
  ];
  const lines = is[section].flatMap((feature) => {
    const earlier = former.get(feature.name);
    former.delete(feature.name);
    return earlier ? changesTo(earlier, feature) : [`Added ${featureName(feature)}`];
  });
  return [...lines, ...[...former.values()].map((it) => `Removed ${featureName(it)}`)];
}

function line(subject: string, was?: FeatureValue, is?: FeatureValue): string[] {
  const none = was === true || is === true ? "no" : "none";
  const [from, to] = [was, is].map((it) => (it === true ? "yes" : [it || none].flat().join(", ")));
  return from === to ? [] : [`${subject}: ${from} → ${to}`];
}
