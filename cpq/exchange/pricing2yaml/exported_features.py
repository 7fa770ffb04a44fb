"""Exports a pricing page's features and usage limits."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from cpq.document.schemas.pricing_page import FeatureSection, PricingPageJson
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.yaml_writer import INFINITY
from cpq.pricing.model.pricing_page import (
    GRANTS,
    UNLIMITED,
    Feature,
    FeatureValue,
    Listing,
    Page,
    ValueType,
)

_NOTHING: Mapping[ValueType, FeatureValue] = {
    ValueType.BOOLEAN: False,
    ValueType.NUMERIC: Decimal(0),
    ValueType.TEXT: "",
}
USUAL_TYPES = {"features": "DOMAIN", "usageLimits": "NON_RENEWABLE"}
_FORMER_TYPES = {"TIME_DRIVEN": "RENEWABLE", "RESPONSE_DRIVEN": "NON_RENEWABLE"}
_FORMER_CONTEXTS = {"planContext": "pricingContext", "userContext": "subscriptionContext"}


def declarations(page: Page, stored: PricingPageJson, section: FeatureSection) -> Json:
    """The file's `features` or `usageLimits`."""
    pairs = zip(page.declared.get(section, ()), stored[section], strict=True)
    return {f.name: _declaration(f, {**its.get("details", {})}, section) for f, its in pairs}


def grants(page: Page, listing: Listing) -> Json:
    """The features and limits that a plan or an add-on sets, by section."""
    return {
        section: _values(page.declared[GRANTS[section]], values)
        for section, values in listing.grants.items()
    }


def _values(features: Iterable[Feature], values: Mapping[str, FeatureValue]) -> Json:
    return {f.name: {"value": _value(f, values[f.name])} for f in features if f.name in values}


def _value(feature: Feature, value: FeatureValue) -> FeatureValue:
    return INFINITY if value == UNLIMITED and feature.value_type is not ValueType.TEXT else value


def _declaration(feature: Feature, details: Json, section: str) -> Json:
    kind = details.pop("type", USUAL_TYPES[section])
    every, unit = details.pop("periodValue", None), details.pop("periodUnit", None)
    if every or unit or kind == "TIME_DRIVEN":
        details["period"] = {"value": every or 1, "unit": unit or "MONTH"}
    for key in details.keys() & {"expression", "serverExpression"}:
        for former, now in _FORMER_CONTEXTS.items():
            details[key] = details[key].replace(former, now)
    default = _NOTHING[feature.value_type] if feature.default is None else feature.default
    entry = {
        "description": feature.description,
        "valueType": feature.value_type.value,
        "defaultValue": _value(feature, default),
        "unit": feature.unit,
        "type": _FORMER_TYPES.get(kind.upper(), kind),
        "tag": feature.tag,
        **details,
    }
    return {key: value for key, value in entry.items() if value is not None}
