"""Adds a hidden feature or limit to add-ons that have none, as the format needs one.

Export adds them, and import leaves them out.
"""

from collections.abc import Iterator

from cpq.errors import Fault, quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.names import unused_name
from cpq.formula.numbers import ONE, ZERO
from cpq.pricing.model.pricing_page import GRANTS

_MARK = {
    "description": "Stands in for an add-on that lists no feature or limit.",
    "render": "DISABLED",
}
_FEATURE = {**_MARK, "valueType": "BOOLEAN", "defaultValue": False, "type": "DOMAIN"}
_LIMIT = {**_MARK, "valueType": "NUMERIC", "defaultValue": ZERO, "type": "NON_RENEWABLE"}


def is_placeholder(declaration: Json) -> bool:
    return _MARK.items() <= declaration.items()


def add_placeholders(file: Json) -> Iterator[Fault]:
    """Give each empty add-on a feature or, so that other tools count it too, a limit to extend."""
    for name, add_on in file.get("addOns", {}).items():
        if not add_on.keys().isdisjoint(GRANTS):
            continue
        is_counted = "subscriptionConstraints" in add_on
        section = "usageLimitsExtensions" if is_counted else "features"
        declared = file.setdefault(GRANTS[section], {})
        own = unused_name(name, declared)
        declared[own] = dict(_LIMIT if is_counted else _FEATURE)
        add_on[section] = {own: {"value": ONE if is_counted else True}}
        if is_counted:
            message = (
                "Pricing2Yaml ignores subscriptionConstraints unless an add-on only extends "
                f"limits. So that other tools charge for each {quoted(name)}, it extends a hidden "
                "limit in the file."
            )
            yield Fault("adapted", f"addOns.{name}.subscriptionConstraints", message)
