"""What shoppers are told of a pricing page and of presets. Nothing private is among it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal, localcontext
from typing import Any
from weakref import WeakKeyDictionary

from babel import Locale

from cpq.formula.numbers import WIDE
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS, Option, Variant
from cpq.pricing.model.pricing_page import GRANTS, Feature, Listing, Page, Preset
from cpq.pricing.money.billing import BillingPeriod
from cpq.pricing.money.formatting import LocaleError, money_format, read_locale
from cpq.pricing.money.tax import TaxMode
from cpq.storefront.card_prices import CardPrice, card_price, public_plans_for, terms_of
from cpq.storefront.feature_comparison import Comparison

_PAGES: WeakKeyDictionary[Page, dict[Locale, dict[str, Any]]] = WeakKeyDictionary()
_MOST_LOCALES_KEPT = 8


def public_page(model: Model, locale_name: str | None = None) -> dict[str, Any]:
    """The `pricingPage`, which is null for an ordinary project, and the `presets`."""
    page = model.page if model.page and (model.page.plans or model.page.add_ons) else None
    locale = model.settings.locale
    with suppress(LocaleError):  # the calculation that follows names a faulty one
        locale = read_locale(locale_name)
    presets = [_preset(model, preset) for preset in model.presets if _is_public(model, preset)]
    return {"pricingPage": _kept_page(model, page, locale) if page else None, "presets": presets}


def _kept_page(model: Model, page: Page, locale: Locale) -> dict[str, Any]:
    kept = _PAGES.setdefault(page, {})
    if locale in kept:
        return kept[locale]
    with localcontext(WIDE):
        made = _page(model, page, locale)
    if len(kept) < _MOST_LOCALES_KEPT:
        kept[locale] = made
    return made


def _is_public(model: Model, preset: Preset) -> bool:
    options = {key: model.options[key] for key in preset.choices}
    return not any(
        value in option.private_values
        for key, option in options.items()
        for value in preset.choices[key]
    )


def _preset(model: Model, preset: Preset) -> dict[str, Any]:
    selections: dict[str, dict[str, object]] = {}
    for option_id, choice in preset.choices.items():
        option = model.options[option_id]
        selections.setdefault(SELECTION_MAPS[option.type], {})[option_id] = option.as_sent(choice)
    return {"name": preset.name, "label": preset.label, "selections": selections}


def _page(model: Model, page: Page, locale: Locale) -> dict[str, Any]:
    shown = {
        section: [feature for feature in features if _is_shown(page, section, feature)]
        for section, features in page.declared.items()
    }
    plans = [
        {
            **card,
            **{
                section: {
                    f.name: listing.grants.get(section, {}).get(f.name, f.default) for f in fs
                }
                for section, fs in shown.items()
            },
        }
        for card, listing in _cards(model, page, page.plans, locale)
    ]
    add_ons = list(_add_ons(model, page, shown, locale))
    comparison = Comparison(shown, plans, add_ons, locale)
    users = page.users if page.users and not page.users.private else None
    taxes = (model.settings.tax, *model.settings.tax_regions.values())
    return {
        "planOptionId": page.plans.id if page.plans else None,
        "addOnOptionId": page.add_ons.id if page.add_ons else None,
        "usersVariableKey": users.key if users else None,
        "isBeforeTax": any(tax.enabled and tax.mode is TaxMode.EXCLUSIVE for tax in taxes),
        **{section: list(map(_feature, features)) for section, features in shown.items()},
        "plans": [plan | comparison.of_plan(index) for index, plan in enumerate(plans)],
        "addOns": [add_on | comparison.of_add_on(add_on) for add_on in add_ons],
        "comparison": comparison.groups(),
    }


def _add_ons(
    model: Model, page: Page, shown: Mapping[str, list[Feature]], locale: Locale
) -> Iterator[dict[str, Any]]:
    terms = terms_of(model, page)
    values = [variant.value for variant, _ in _public(page, page.add_ons)]
    names = {section: {f.name for f in features} for section, features in shown.items()}
    for card, listing in _cards(model, page, page.add_ons, locale):
        value = card["value"]
        count = listing.count if listing.count and not listing.count.private else None
        yield {
            **card,
            "countVariableKey": count.key if count else None,
            "availableFor": public_plans_for(model, page, value),
            "dependsOn": [other for other in values if other in terms.needs[value]],
            "excludes": [other for other in values if other in terms.excludes[value]],
            **{
                section: {
                    name: granted
                    for name, granted in listing.grants.get(section, {}).items()
                    if name in names[declared_in]
                }
                for section, declared_in in GRANTS.items()
            },
        }


def _public(page: Page, option: Option | None) -> list[tuple[Variant, Listing]]:
    if option is None:
        return []
    return [(v, page.listing(option, v.value)) for v in option.variants.values() if not v.private]


def _is_shown(page: Page, section: str, feature: Feature) -> bool:
    """One that only private plans and add-ons give would tell of them."""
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


def _feature(feature: Feature) -> dict[str, Any]:
    return {
        "name": feature.name,
        "label": feature.label,
        "description": feature.description,
        "valueType": feature.value_type.value,
        "unit": feature.unit,
        "tag": feature.tag,
    }


def _cards(
    model: Model, page: Page, option: Option | None, locale: Locale
) -> Iterator[tuple[dict[str, Any], Listing]]:
    if option is None:
        return
    periods: list[BillingPeriod | None] = [*model.settings.billing_periods.values()] or [None]
    for variant, listing in _public(page, option):
        card = {
            "value": variant.value,
            "label": variant.label,
            "description": variant.description,
            "unit": listing.unit,
            "prices": [
                _price(
                    model, period, card_price(model, page, option, variant.value, period), locale
                )
                for period in periods
            ],
        }
        yield card, listing


def _price(
    model: Model, period: BillingPeriod | None, card: CardPrice, locale: Locale
) -> dict[str, Any]:
    settings, amount, formatted = model.settings, None, None
    status = "unavailable"
    if isinstance(card.price, Decimal):
        rounded = settings.round_price(card.price)
        show = money_format(locale, settings.currency, settings.decimal_places)
        status, amount, formatted = "priced", f"{rounded:f}", show(rounded)
    elif card.price is not None:
        status, formatted = "on-request", card.price
    return {
        "billingPeriod": period.key if period else None,
        "priceStatus": status,
        "amount": amount,
        "formatted": formatted,
        "per": list(card.per),
    }
