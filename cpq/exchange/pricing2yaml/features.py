"""Imports features and usage limits, with each plan's and add-on's values for them."""

from decimal import Decimal

from cpq.document.schemas.pricing_page import MAX_FEATURES
from cpq.errors import quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.context import (
    MAX_DESCRIPTION,
    ImportContext,
    as_flag,
    is_infinite,
    is_number,
    is_unset,
)
from cpq.exchange.pricing2yaml.layout import Templates
from cpq.exchange.pricing2yaml.names import phrase
from cpq.exchange.pricing2yaml.placeholders import is_placeholder
from cpq.exchange.pricing2yaml.yaml_reader import Unquoted
from cpq.pricing.model.pricing_page import GRANTS, UNLIMITED, FeatureValue, ValueType

_TEXTS = (
    "type", "integrationType", "automationType", "docUrl", "expression", "serverExpression",
    "render",
)  # fmt: skip
_URL_KEYS = ("pricingUrls", "pricingURLs", "pricingsUrls")
_KEYS = (
    *_TEXTS, *_URL_KEYS, "description", "valueType", "defaultValue", "unit", "tag",
    "linkedFeatures", "trackable", "period",
)  # fmt: skip


class FeatureReader:
    def __init__(self, context: ImportContext, file: Json, templates: Templates) -> None:
        self._context = context
        self.declared: dict[str, dict[str, Json]] = {}
        """By section and name, each as the document holds it."""
        self._placeholders: set[tuple[str, str]] = set()
        for section in ("features", "usageLimits"):
            self.declared[section] = {}
            for name, entry in context.named(file.get(section), section, MAX_FEATURES).items():
                path = f"{section}.{name}"
                filled = templates.fill_in(entry, path)
                if is_placeholder(filled):
                    self._placeholders.add((section, name))
                else:
                    self.declared[section][name] = self._feature(name, filled, path)

    def grants(self, entry: Json, path: str) -> Json:
        """A plan's or an add-on's own values, by section."""
        grants: Json = {}
        for section, declared_in in GRANTS.items():
            written = self._context.mapping(entry.get(section), f"{path}.{section}")
            values = {
                name: self._grant(name, value, declared_in, f"{path}.{section}.{name}")
                for name, value in written.items()
                if (declared_in, name) not in self._placeholders
            }
            if values := {name: value for name, value in values.items() if value is not None}:
                grants[section] = values
        return grants

    def _grant(self, name: str, written: object, section: str, path: str) -> FeatureValue | None:
        declared = self.declared[section]
        if name not in declared:
            hint = self._context.hint(name, declared)
            self._context.warn("unknown-name", path, f"This is not among the {section}.{hint}")
            return None
        if isinstance(written, dict):
            self._context.check_keys(written, path, ["value"])
            written = written.get("value")
        return self._value(written, declared[name]["valueType"], path)

    def _feature(self, name: str, entry: Json, path: str) -> Json:
        context = self._context
        context.check_keys(entry, path, _KEYS)
        default = entry.get("defaultValue")
        value_type = (context.text(entry.get("valueType"), f"{path}.valueType") or "").upper()
        if value_type not in tuple(ValueType):
            if value_type:
                context.warn("left-out", f"{path}.valueType", f"{quoted(value_type)} is not known.")
            value_type = _type_of(default)
        return {
            "name": name,
            "label": phrase(name),
            "description": context.text(
                entry.get("description"), f"{path}.description", MAX_DESCRIPTION
            ),
            "valueType": value_type,
            "defaultValue": self._value(default, value_type, f"{path}.defaultValue"),
            "unit": context.text(entry.get("unit"), f"{path}.unit"),
            "tag": context.text(entry.get("tag"), f"{path}.tag"),
            "details": self._details(entry, path) or None,
        }

    def _details(self, entry: Json, path: str) -> Json:
        context = self._context
        urls = next((entry[key] for key in _URL_KEYS if entry.get(key)), None)
        period = context.mapping(entry.get("period"), f"{path}.period")
        details = {
            **{k: context.text(entry.get(k), f"{path}.{k}", MAX_DESCRIPTION) for k in _TEXTS},
            "pricingUrls": context.names(urls, f"{path}.pricingUrls", MAX_DESCRIPTION),
            "linkedFeatures": context.names(entry.get("linkedFeatures"), f"{path}.linkedFeatures"),
            "trackable": context.flag(entry.get("trackable"), f"{path}.trackable"),
            "periodValue": context.number(period.get("value"), f"{path}.period.value"),
            "periodUnit": context.text(period.get("unit"), f"{path}.period.unit"),
        }
        return {key: value for key, value in details.items() if value not in (None, [])}

    def _value(self, written: object, value_type: str, path: str) -> FeatureValue | None:
        """One that does not fit its type is kept as what it looks like: no price hangs on it."""
        if is_unset(written):
            return None
        if isinstance(written, list):
            return self._context.names(written, path)
        if value_type != ValueType.TEXT:
            if is_infinite(written):
                return UNLIMITED
            value: Decimal | bool | None = (
                self._context.number(written, path) if is_number(written) else as_flag(written)
            )
            if value is not None:
                return value
        return self._context.text(written, path, MAX_DESCRIPTION)


def _type_of(default: object) -> str:
    if is_unset(default) or (isinstance(default, Unquoted) and as_flag(default) is not None):
        return ValueType.BOOLEAN.value
    is_numeric = is_number(default) or is_infinite(default)
    return (ValueType.NUMERIC if is_numeric else ValueType.TEXT).value
