"""Describes a pricing page to shoppers: its plans, add-ons and features, less the private ones."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import localcontext
from weakref import WeakKeyDictionary

from babel import Locale
from msgspec.structs import asdict

from cpq.formula.numbers import WIDE
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option
from cpq.pricing.model.pricing_page import GRANTS, Feature, Listing, Page, ValueType
from cpq.pricing.money.billing import BillingPeriod
from cpq.pricing.money.formatting import LocaleError, money_format, read_locale
from cpq.pricing.money.tax import TaxMode
from cpq.records import Record, from_attributes
from cpq.storefront.card_prices import CardPrice, card_price, public_plans_for, terms_of
from cpq.storefront.cards import Card, Grants, PublicAddOn, PublicPlan, PublicPrice
from cpq.storefront.feature_comparison import Comparison, ComparisonGroup


class PublicFeature(Record):
    name: str
    label: str
    description: str | None
    value_type: ValueType
    unit: str | None
    tag: str | None


class PublicPage(Record):
    plan_option_id: str | None
    add_on_option_id: str | None
    users_variable_key: str | None
    is_before_tax: bool
    features: list[PublicFeature]
    usage_limits: list[PublicFeature]
    plans: list[PublicPlan]
    add_ons: list[PublicAddOn]
    comparison: list[ComparisonGroup]


_PAGES: WeakKeyDictionary[Page, dict[Locale, PublicPage]] = WeakKeyDictionary()
_MOST_LOCALES_KEPT = 8


def public_page(model: Model, locale_name: str | None = None) -> PublicPage | None:
    """The project's pricing page, or None for an ordinary project. It is cached and shared."""
    page = model.page
    if not page or not (page.plans or page.add_ons):
        return None
    locale = model.settings.locale
    with suppress(LocaleError):  # the calculation that follows names a faulty one
        locale = read_locale(locale_name)
    kept = _PAGES.setdefault(page, {})
    if locale in kept:
        return kept[locale]
    with localcontext(WIDE):
        made = _page(model, page, locale)
    if len(kept) < _MOST_LOCALES_KEPT:
        kept[locale] = made
    return made


def _page(model: Model, page: Page, locale: Locale) -> PublicPage:
    shown = {
        section: [feature for feature in features if _is_shown(page, section, feature)]
        for section, features in page.declared.items()
    }
    plans = list(_plans(model, page, shown, locale))
    add_ons = list(_add_ons(model, page, shown, locale))
    comparison = Comparison(shown, plans, add_ons, locale)
    users = page.users if page.users and not page.users.private else None
    taxes = (model.settings.tax, *model.settings.tax_regions.values())
    return PublicPage(
        plan_option_id=page.plans.id if page.plans else None,
        add_on_option_id=page.add_ons.id if page.add_ons else None,
        users_variable_key=users.key if users else None,
        is_before_tax=any(tax.enabled and tax.mode is TaxMode.EXCLUSIVE for tax in taxes),
        features=[from_attributes(PublicFeature, one) for one in shown["features"]],
        usage_limits=[from_attributes(PublicFeature, one) for one in shown["usageLimits"]],
        plans=[comparison.highlighted_plan(index) for index in range(len(plans))],
        add_ons=[comparison.highlighted_add_on(add_on) for add_on in add_ons],
        comparison=comparison.groups(),
    )


def _plans(
    model: Model, page: Page, shown: Mapping[str, list[Feature]], locale: Locale
) -> Iterator[PublicPlan]:
    def granted(listing: Listing, section: str) -> Grants:
        own = listing.grants.get(section, {})
        return {feature.name: own.get(feature.name, feature.default) for feature in shown[section]}

    for card, listing in _cards(model, page, page.plans, locale):
        features, limits = granted(listing, "features"), granted(listing, "usageLimits")
        yield PublicPlan(**asdict(card), features=features, usage_limits=limits)


def _add_ons(
    model: Model, page: Page, shown: Mapping[str, list[Feature]], locale: Locale
) -> Iterator[PublicAddOn]:
    terms = terms_of(model, page)
    values = page.add_ons.for_shoppers.variants if page.add_ons else ()
    names = {section: {f.name for f in features} for section, features in shown.items()}

    def granted(listing: Listing, section: str) -> Grants:
        own = listing.grants.get(section, {})
        return {name: value for name, value in own.items() if name in names[GRANTS[section]]}

    for card, listing in _cards(model, page, page.add_ons, locale):
        yield PublicAddOn(
            **asdict(card),
            count_variable_key=listing.public_count.key if listing.public_count else None,
            available_for=public_plans_for(model, page, card.value),
            depends_on=[other for other in values if other in terms.needs[card.value]],
            excludes=[other for other in values if other in terms.excludes[card.value]],
            features=granted(listing, "features"),
            usage_limits=granted(listing, "usageLimits"),
            usage_limits_extensions=granted(listing, "usageLimitsExtensions"),
        )


def _is_shown(page: Page, section: str, feature: Feature) -> bool:
    """Whether shoppers see a feature. One that only private cards give would reveal them."""
    if not feature.is_shown or feature.default:
        return feature.is_shown
    givers = [
        variant
        for option in filter(None, (page.plans, page.add_ons))
        for variant in option.variants.values()
        for name, values in page.listing(option, variant.value).grants.items()
        if GRANTS[name] == section and values.get(feature.name)
    ]
    return not givers or not all(variant.private for variant in givers)


def _cards(
    model: Model, page: Page, option: Option | None, locale: Locale
) -> Iterator[tuple[Card, Listing]]:
    if option is None:
        return
    periods: list[BillingPeriod | None] = [*model.settings.billing_periods.values()] or [None]
    for variant in option.for_shoppers.variants.values():
        listing = page.listing(option, variant.value)
        prices = [
            _price(model, period, card_price(model, page, option, variant.value, period), locale)
            for period in periods
        ]
        yield Card(variant.value, variant.label, variant.description, listing.unit, prices), listing


def _price(
    model: Model, period: BillingPeriod | None, card: CardPrice, locale: Locale
) -> PublicPrice:
    settings, key, per = model.settings, period.key if period else None, list(card.per)
    if card.price is None:
        return PublicPrice(key, "unavailable", None, None, per)
    if isinstance(card.price, str):
        return PublicPrice(key, "on-request", None, card.price, per)
    rounded = settings.round_price(card.price)
    show = money_format(locale, settings.currency, settings.decimal_places)
    return PublicPrice(key, "priced", f"{rounded:f}", show(rounded), per)
