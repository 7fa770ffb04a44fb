"""What shoppers are told of a pricing page and of presets. Nothing private is among it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal, localcontext
from typing import Any
from weakref import WeakKeyDictionary

from cpq.formula.numbers import WIDE
from cpq.pricing.add_on_terms import AddOnTerms, add_on_terms
from cpq.pricing.billing import BillingPeriod
from cpq.pricing.formatting import money_format
from cpq.pricing.list_prices import ListPrice, add_on_price, plan_price
from cpq.pricing.model import Model
from cpq.pricing.options import SELECTION_MAPS, Option, Variant
from cpq.pricing.page import GRANTS, Feature, Listing, Page, Preset

_PAGES: WeakKeyDictionary[Page, dict[str, Any]] = WeakKeyDictionary()
"""A page takes a calculation for every card and period, and lives as long as its model."""


def public_page(model: Model) -> dict[str, Any]:
    """The `pricingPage`, which is null for an ordinary project, and the `presets`."""
    page = model.page if model.page and (model.page.plans or model.page.add_ons) else None
    if page and page not in _PAGES:
        with localcontext(WIDE):
            _PAGES[page] = _page(model, page)
    presets = [_preset(model, preset) for preset in model.presets if _is_public(model, preset)]
    return {"pricingPage": _PAGES[page] if page else None, "presets": presets}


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


def _page(model: Model, page: Page) -> dict[str, Any]:
    shown = {
        section: [feature for feature in features if _is_shown(page, section, feature)]
        for section, features in page.declared.items()
    }
    periods: list[BillingPeriod | None] = [*model.settings.billing_periods.values()] or [None]
    terms = add_on_terms(model, page)
    plans = [
        {
            **_card(variant, listing),
            "prices": [
                _price(model, period, plan_price(model, page, variant.value, _key(period)))
                for period in periods
            ],
            **{
                section: {
                    f.name: listing.grants.get(section, {}).get(f.name, f.default) for f in fs
                }
                for section, fs in shown.items()
            },
        }
        for variant, listing in _public(page, page.plans)
    ]
    users = page.users if page.users and not page.users.private else None
    return {
        "planOptionId": page.plans.id if page.plans else None,
        "addOnOptionId": page.add_ons.id if page.add_ons else None,
        "usersVariableKey": users.key if users else None,
        **{section: list(map(_feature, features)) for section, features in shown.items()},
        "plans": plans,
        "addOns": list(_add_ons(model, page, terms, shown, periods)),
    }


def _add_ons(
    model: Model,
    page: Page,
    terms: AddOnTerms,
    shown: Mapping[str, list[Feature]],
    periods: list[BillingPeriod | None],
) -> Iterator[dict[str, Any]]:
    add_ons = _public(page, page.add_ons)
    public_plans = {variant.value for variant, _ in _public(page, page.plans)}
    names = {section: {f.name for f in features} for section, features in shown.items()}
    for variant, listing in add_ons:
        value = variant.value
        plans = [plan for plan in terms.plans_for(page, value) if plan in public_plans]
        plan = next(iter(plans), None)
        count = listing.count if listing.count and not listing.count.private else None
        yield {
            **_card(variant, listing),
            "prices": [
                _price(model, period, add_on_price(model, page, value, plan, _key(period)))
                for period in periods
            ],
            "countVariableKey": count.key if count else None,
            "availableFor": plans,
            "dependsOn": [v.value for v, _ in add_ons if v.value in terms.needs[value]],
            "excludes": [v.value for v, _ in add_ons if v.value in terms.excludes[value]],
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


def _card(variant: Variant, listing: Listing) -> dict[str, Any]:
    return {
        "value": variant.value,
        "label": variant.label,
        "description": variant.description,
        "unit": listing.unit,
    }


def _key(period: BillingPeriod | None) -> str | None:
    return period.key if period else None


def _price(model: Model, period: BillingPeriod | None, price: ListPrice) -> dict[str, Any]:
    settings, amount, formatted = model.settings, None, None
    status = "unavailable"
    if isinstance(price, Decimal):
        rounded = settings.round_price(price * period.factor if period else price)
        show = money_format(settings.locale, settings.currency, settings.decimal_places)
        status, amount, formatted = "priced", f"{rounded:f}", show(rounded)
    elif price is not None:
        status, formatted = "on-request", price
    return {
        "billingPeriod": _key(period),
        "priceStatus": status,
        "amount": amount,
        "formatted": formatted,
    }
