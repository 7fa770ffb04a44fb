"""Exports a project as Pricing2Yaml 3.0."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from functools import partial

from cpq.document.project import Project
from cpq.document.schemas.pricing_page import PricingPageJson
from cpq.errors import Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.billing import MONTHLY
from cpq.exchange.pricing2yaml.conformance import conform
from cpq.exchange.pricing2yaml.exported_features import declarations, grants
from cpq.exchange.pricing2yaml.exported_prices import PriceWriter, writable_factor
from cpq.exchange.pricing2yaml.losses import losses
from cpq.exchange.pricing2yaml.names import title
from cpq.exchange.pricing2yaml.yaml_writer import INFINITY, write_yaml
from cpq.formula.names import fold
from cpq.formula.numbers import ONE
from cpq.formula.scope import Kind
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option, OptionType, Variant
from cpq.pricing.model.pricing_page import Listing, Page
from cpq.storefront.add_on_terms import add_on_terms
from cpq.storefront.list_prices import add_on_price, plan_price

SYNTAX = "3.0"
_NO_PAGE = PricingPageJson(features=[], usageLimits=[], plans={}, addOns={})


@dataclass(frozen=True, slots=True)
class Exported:
    text: str
    warnings: tuple[Fault, ...]
    """What the syntax cannot hold. They also head the text, as comments."""


def export(project: Project) -> Exported:
    page = _page_of(project.model)
    if not (page.plans or page.add_ons or project.model.page):
        message = (
            "Pricing2Yaml lists plans and add-ons, and this project has neither a single-choice "
            "option for plans nor a checkbox for add-ons."
        )
        raise InvalidInputError(Fault("no-plans", "optionBlocks", message))
    writer = _Writer(project, page)
    content = writer.content()
    adapted = conform(content)
    warnings = (*losses(project, page, writer.terms, writer.names, content), *adapted)
    return Exported(write_yaml(content, (warning.message for warning in warnings)), warnings)


def _page_of(model: Model) -> Page:
    """The pricing page, with the project's first fitting options where it names none."""
    page, options = model.page or Page(plans=None, add_ons=None), model.options.values()
    users = model.variables_by_key.get("users")
    return replace(
        page,
        plans=page.plans or next((o for o in options if o.type.kind is Kind.ONE_CHOICE), None),
        add_ons=page.add_ons or next((o for o in options if o.type is OptionType.CHECKBOX), None),
        users=page.users or (users if users and not users.formula else None),
    )


def _names(option: Option | None) -> dict[str, str]:
    """By value. The file has no labels, so a variant that was given one goes by it."""
    names: dict[str, str] = {}
    taken = set(option.variants) if option else set()
    for value, variant in option.variants.items() if option else ():
        label = " ".join(variant.label.split())
        is_own = label and label != "*" and fold(label) not in (fold(value), fold(title(value)))
        names[value] = label if is_own and label not in taken else value
        taken.add(names[value])
    return names


def _day(written: str) -> str:
    """The day that a text starts with, else today. Other tools refuse a later one, by UTC."""
    day = datetime.now(UTC).date()
    with suppress(ValueError):
        day = min(day, date.fromisoformat(written[:10]))
    return day.isoformat()


class _Writer:
    def __init__(self, project: Project, page: Page) -> None:
        self.model = model = project.model
        self.page = page
        self.stored = project.document.get("pricingPage", _NO_PAGE)
        self.terms = add_on_terms(model, page)
        self.names = {"plans": _names(page.plans), "addOns": _names(page.add_ons)}
        self.periods = list(model.settings.billing_periods.values())
        self.constants = page.constants(model.variables)
        self.prices = PriceWriter(model, project.document, self.periods, self.constants)

    def content(self) -> Json:
        page, stored = self.page, self.stored
        created = _day(stored.get("createdAt") or "")
        tags = [*stored.get("tags", ()), *(f.tag for f in page.declared.get("features", ()))]
        content = {
            "saasName": self.model.name,
            "syntaxVersion": SYNTAX,
            "version": stored.get("version") or created,
            "createdAt": created,
            "url": stored.get("url"),
            "currency": self.model.settings.currency,
            "tags": list(dict.fromkeys(filter(None, tags))),
            "billing": {p.key: writable_factor(p) for p in self.periods} or {MONTHLY: ONE},
            "variables": {v.key: v.as_sent(v.fallback(())) for v in self.constants.values()},
            "features": declarations(page, stored, "features"),
            "usageLimits": declarations(page, stored, "usageLimits"),
            "plans": self._plans(page.plans) if page.plans else None,
            "addOns": self._add_ons(page.add_ons) if page.add_ons else None,
            "bundles": self._bundles(),
        }
        return {key: value for key, value in content.items() if value or key == "features"}

    def _plans(self, option: Option) -> Json:
        plans = {}
        for value, variant in option.variants.items():
            listing = self.page.listing(option, value)
            price_of = partial(plan_price, self.model, self.page, value)
            price = self.prices.entry(price_of, option.id, value, listing.unit)
            plans[self.names["plans"][value]] = self._entry(variant, listing, price)
        return plans

    def _add_ons(self, option: Option) -> Json:
        add_ons, plan_names, names = {}, self.names["plans"], self.names["addOns"]
        for value, variant in option.variants.items():
            listing = self.page.listing(option, value)
            plans = self.terms.plans_for(self.page, value)
            if plan_names and not plans:
                variant = replace(variant, private=True)  # an empty availableFor would mean all
            price_of = partial(add_on_price, self.model, self.page, value, next(iter(plans), None))
            needs, excludes = self.terms.needs[value], self.terms.excludes[value]
            terms = {
                **self.prices.entry(price_of, option.id, value, listing.unit),
                "availableFor": [plan_names[plan] for plan in plans],
                "dependsOn": [name for other, name in names.items() if other in needs],
                "excludes": [name for other, name in names.items() if other in excludes],
                "subscriptionConstraints": _constraints(listing),
            }
            add_ons[names[value]] = self._entry(variant, listing, terms)
        return add_ons

    def _entry(self, variant: Variant, listing: Listing, terms: Json) -> Json:
        entry = {
            "description": variant.description or None,
            "private": variant.private or None,
            **terms,
            **grants(self.page, listing),
        }
        return {key: value for key, value in entry.items() if value not in (None, [], {})}

    def _bundles(self) -> Json:
        sections = [(self.page.plans, "plans"), (self.page.add_ons, "addOns")]
        return {
            preset.name: [
                self.names[section][value]
                for option, section in sections
                for value in (preset.choices.get(option.id, ()) if option else ())
            ]
            for preset in self.model.presets
            if self.terms.allow_preset(self.page, preset)
        }


def _constraints(listing: Listing) -> Json | None:
    count = listing.count
    if count is None:
        is_taken_as_countable = list(listing.grants) == ["usageLimitsExtensions"]
        once = {"minQuantity": ONE, "maxQuantity": ONE, "quantityStep": ONE}
        return once if is_taken_as_countable else None
    return {
        "minQuantity": count.minimum or count.step or ONE,
        "maxQuantity": INFINITY if count.maximum is None else count.maximum,
        "quantityStep": count.step or ONE,
    }
