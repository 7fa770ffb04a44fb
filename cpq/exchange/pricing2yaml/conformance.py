"""Makes an export acceptable to Pricing4TS, the format's own parser, which is the stricter."""

import re
from collections.abc import Iterator
from decimal import Decimal

from cpq.errors import Fault, listed, quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.exported_features import USUAL_TYPES
from cpq.exchange.pricing2yaml.placeholders import add_placeholders
from cpq.exchange.pricing2yaml.short_names import pad_names
from cpq.exchange.pricing2yaml.yaml_writer import INFINITY
from cpq.pricing.model.pricing_page import GRANTS

_URL = r"(?i)https?://[^\s/$.?#]\S+"
_TYPES = {
    "features": "INFORMATION|INTEGRATION|DOMAIN|AUTOMATION|MANAGEMENT|GUARANTEE|SUPPORT|PAYMENT",
    "usageLimits": "RENEWABLE|NON_RENEWABLE",
}
_DETAILS = {
    "integrationType": "API|EXTENSION|IDENTITY_PROVIDER|WEB_SAAS|MARKETPLACE|EXTERNAL_DEVICE",
    "automationType": "BOT|FILTERING|TRACKING|TASK_AUTOMATION",
    "render": "(?i)AUTO|ENABLED|DISABLED",
    "docUrl": _URL,
    "pricingUrls": _URL,
    "expression": r"(?s).*\S.*",
    "serverExpression": r"(?s).*\S.*",
}
_NEEDED_BY_TYPE = {"INTEGRATION": "integrationType", "AUTOMATION": "automationType"}
_PAYMENT_METHODS = {"CARD", "GATEWAY", "INVOICE", "ACH", "WIRE_TRANSFER", "OTHER"}
_VALUE_TYPES = {"BOOLEAN": bool, "NUMERIC": Decimal, "TEXT": str}


def conform(file: Json) -> list[Fault]:
    """Change the file in place, and return the warnings. No price changes."""
    for plan in file.get("plans", {}).values():
        plan.setdefault("features", {})
    return [
        *_drop_faulty_details(file),
        *_fit_values(file),
        *add_placeholders(file),
        *pad_names(file),
    ]


def _drop_faulty_details(file: Json) -> Iterator[Fault]:
    """Import keeps whatever a file says of a feature's kind and links, sound or not."""
    dropped = []
    if not _is_valid(_URL, file.get("url", [])):
        del file["url"]
        dropped.append("the url")
    for section, types in _TYPES.items():
        for name, entry in file.get(section, {}).items():
            faulty = [key for key in _DETAILS if not _is_valid(_DETAILS[key], entry.get(key, []))]
            for key in faulty:
                del entry[key]
            kind = entry["type"].upper()
            if not re.fullmatch(types, kind) or _NEEDED_BY_TYPE.get(kind, "type") not in entry:
                entry["type"] = USUAL_TYPES[section]
                faulty.append("type")
            if links := entry.get("linkedFeatures"):  # a feature may have been deleted since
                entry["linkedFeatures"] = [link for link in links if link in file["features"]]
            dropped += [f"the {key} of {quoted(name)}" for key in faulty]
    if dropped:
        yield Fault("left-out", "", f"Pricing2Yaml cannot hold {listed(dropped)}.")


def _is_valid(pattern: str, detail: str | list[str]) -> bool:
    texts = detail if isinstance(detail, list) else [detail]
    return all(re.fullmatch(pattern, text) for text in texts)


def _fit_values(file: Json) -> Iterator[Fault]:
    """Write a feature or limit as text where its values are not all of its type."""
    granted: dict[tuple[str, str], list[tuple[Json, str]]] = {}
    for offers in ("plans", "addOns"):
        for offer in file.get(offers, {}).values():
            for section in offer.keys() & GRANTS.keys():
                for name, grant in offer[section].items():
                    granted.setdefault((GRANTS[section], name), []).append((grant, offers))
    for section in _TYPES:
        for name, entry in file.get(section, {}).items():
            grants = granted.get((section, name), [])
            is_payment = entry["type"].upper() == "PAYMENT" and entry["valueType"] == "TEXT"
            # Only of an add-on's value does Pricing4TS not know that it lists ways to pay.
            if _fits(entry["defaultValue"], entry["valueType"], is_payment) and all(
                _fits(grant["value"], entry["valueType"], is_payment and offers == "plans")
                for grant, offers in grants
            ):
                continue
            entry |= {"valueType": "TEXT", "defaultValue": _as_text(entry["defaultValue"])}
            if entry["type"].upper() == "PAYMENT":
                entry["type"] = USUAL_TYPES[section]
            for grant, _ in grants:
                grant["value"] = _as_text(grant["value"])
            message = f"The values of {quoted(name)} do not fit its type, and are written as text."
            yield Fault("adapted", f"{section}.{name}", message)


def _fits(value: object, value_type: str, is_payment: bool) -> bool:
    if is_payment:
        return isinstance(value, list) and bool(value) and _PAYMENT_METHODS.issuperset(value)
    return isinstance(value, _VALUE_TYPES[value_type])


def _as_text(value: bool | Decimal | str | list[str]) -> str:
    if isinstance(value, bool):
        return "Yes" if value else ""
    if isinstance(value, Decimal):
        return "Unlimited" if value == INFINITY else f"{value:f}"
    return ", ".join(value) if isinstance(value, list) else value
