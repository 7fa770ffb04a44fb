"""Features and usage limits, and what each plan and add-on says of them."""

from decimal import Decimal

from cpq.document.fields import Json
from cpq.document.schemas.pricing_page import MAX_FEATURES
from cpq.errors import quoted
from cpq.exchange.pricing2yaml.layout import Templates
from cpq.exchange.pricing2yaml.names import phrase
from cpq.exchange.pricing2yaml.reading import (
    MAX_DESCRIPTION,
    Reading,
    as_flag,
    is_infinite,
    is_number,
    is_unset,
)
from cpq.exchange.pricing2yaml.stand_ins import is_stand_in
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
    def __init__(self, reading: Reading, file: Json, templates: Templates) -> None:
        self._reading = reading
        self.declared: dict[str, dict[str, Json]] = {}
        """By section and name, each as the document holds it."""
        self._stand_ins: set[tuple[str, str]] = set()
        for section in ("features", "usageLimits"):
            self.declared[section] = {}
            for name, entry in reading.named(file.get(section), section, MAX_FEATURES).items():
                path = f"{section}.{name}"
                filled = templates.fill_in(entry, path)
                if is_stand_in(filled):
                    self._stand_ins.add((section, name))
                else:
                    self.declared[section][name] = self._feature(name, filled, path)

    def grants(self, entry: Json, path: str) -> Json:
        """A plan's or an add-on's own values, by section."""
        grants: Json = {}
        for section, declared_in in GRANTS.items():
            written = self._reading.mapping(entry.get(section), f"{path}.{section}")
            values = {
                name: self._grant(name, value, declared_in, f"{path}.{section}.{name}")
                for name, value in written.items()
                if (declared_in, name) not in self._stand_ins
            }
            if values := {name: value for name, value in values.items() if value is not None}:
                grants[section] = values
        return grants

    def _grant(self, name: str, written: object, section: str, path: str) -> FeatureValue | None:
        declared = self.declared[section]
        if name not in declared:
            hint = self._reading.hint(name, declared)
            self._reading.warn("unknown-name", path, f"This is not among the {section}.{hint}")
            return None
        if isinstance(written, dict):
            self._reading.check_keys(written, path, ["value"])
            written = written.get("value")
        return self._value(written, declared[name]["valueType"], path)

    def _feature(self, name: str, entry: Json, path: str) -> Json:
        reading = self._reading
        reading.check_keys(entry, path, _KEYS)
        default = entry.get("defaultValue")
        value_type = (reading.text(entry.get("valueType"), f"{path}.valueType") or "").upper()
        if value_type not in tuple(ValueType):
            if value_type:
                reading.warn("left-out", f"{path}.valueType", f"{quoted(value_type)} is not known.")
            value_type = _type_of(default)
        return {
            "name": name,
            "label": phrase(name),
            "description": reading.text(
                entry.get("description"), f"{path}.description", MAX_DESCRIPTION
            ),
            "valueType": value_type,
            "defaultValue": self._value(default, value_type, f"{path}.defaultValue"),
            "unit": reading.text(entry.get("unit"), f"{path}.unit"),
            "tag": reading.text(entry.get("tag"), f"{path}.tag"),
            "details": self._details(entry, path) or None,
        }

    def _details(self, entry: Json, path: str) -> Json:
        reading = self._reading
        urls = next((entry[key] for key in _URL_KEYS if entry.get(key)), None)
        period = reading.mapping(entry.get("period"), f"{path}.period")
        details = {
            **{k: reading.text(entry.get(k), f"{path}.{k}", MAX_DESCRIPTION) for k in _TEXTS},
            "pricingUrls": reading.names(urls, f"{path}.pricingUrls", MAX_DESCRIPTION),
            "linkedFeatures": reading.names(entry.get("linkedFeatures"), f"{path}.linkedFeatures"),
            "trackable": reading.flag(entry.get("trackable"), f"{path}.trackable"),
            "periodValue": reading.number(period.get("value"), f"{path}.period.value"),
            "periodUnit": reading.text(period.get("unit"), f"{path}.period.unit"),
        }
        return {key: value for key, value in details.items() if value not in (None, [])}

    def _value(self, written: object, value_type: str, path: str) -> FeatureValue | None:
        """One that does not fit its type is kept as what it looks like: no price hangs on it."""
        if is_unset(written):
            return None
        if isinstance(written, list):
            return self._reading.names(written, path)
        if value_type != ValueType.TEXT:
            if is_infinite(written):
                return UNLIMITED
            value: Decimal | bool | None = (
                self._reading.number(written, path) if is_number(written) else as_flag(written)
            )
            if value is not None:
                return value
        return self._reading.text(written, path, MAX_DESCRIPTION)


def _type_of(default: object) -> str:
    if is_unset(default) or (isinstance(default, Unquoted) and as_flag(default) is not None):
        return ValueType.BOOLEAN.value
    is_numeric = is_number(default) or is_infinite(default)
    return (ValueType.NUMERIC if is_numeric else ValueType.TEXT).value
