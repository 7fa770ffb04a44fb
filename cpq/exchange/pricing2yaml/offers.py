"""Imports the plans and add-ons that a file lists."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal

from cpq.document.fields import MAX_VARIANTS
from cpq.document.schemas.rules import MAX_RULES
from cpq.errors import quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.context import MAX_DESCRIPTION, ImportContext, is_infinite
from cpq.exchange.pricing2yaml.features import FeatureReader
from cpq.exchange.pricing2yaml.layout import PRICE_KEYS, Templates
from cpq.exchange.pricing2yaml.names import is_per_user
from cpq.exchange.pricing2yaml.prices import Expression, Price, PriceReader
from cpq.exchange.pricing2yaml.yaml_reader import MAX_VALUES
from cpq.formula.numbers import ONE
from cpq.pricing.model.pricing_page import GRANTS
from cpq.pricing.outcomes import ON_REQUEST_LABEL

_PLAN_KEYS = (
    *PRICE_KEYS, "periodPrices", "useMultipleBilling", "description", "unit", "private",
    "features", "usageLimits",
)  # fmt: skip
_ADD_ON_KEYS = (
    *_PLAN_KEYS, "usageLimitsExtensions", "availableFor", "dependsOn", "excludes",
    "subscriptionConstraints",
)  # fmt: skip
_PER_PERSON = re.compile(
    r"\b(user|seat|member|person|agent|editor|host|employee|licen[cs]e|nutzer|usuario)s?\b", re.I
)
_QUANTITY_KEYS = {"minQuantity": "min", "maxQuantity": "max", "quantityStep": "step"}
COUNT_IGNORED = (
    "Here the price is multiplied by the quantity. Other tools charge it once, as Pricing2Yaml "
    "ignores subscriptionConstraints unless an add-on has only usageLimitsExtensions."
)


@dataclass(frozen=True, slots=True)
class Quantity:
    minimum: Decimal = ONE
    maximum: Decimal | None = None
    step: Decimal = ONE


@dataclass(slots=True, kw_only=True)
class Offer:
    """A plan or an add-on."""

    name: str
    path: str
    description: str | None
    unit: str | None
    is_private: bool
    price: Price
    annual_price: Price | None
    period_prices: dict[str, Price]
    """By billing period, where it is not the price times the period's factor."""
    uses_factors: bool | None
    grants: Json
    available_for: list[str] = field(default_factory=list)
    """Empty for all plans."""
    depends_on: list[str] = field(default_factory=list)
    excludes: list[str] = field(default_factory=list)
    quantity: Quantity | None = None


def is_count_ignored(add_on: Json) -> bool:
    """Whether the format would pass over the subscriptionConstraints that an add-on has."""
    given = [section for section in GRANTS if add_on.get(section)]
    return bool(add_on.get("subscriptionConstraints")) and given != ["usageLimitsExtensions"]


def amount_of(price: Price | None) -> Decimal | None:
    if isinstance(price, Expression):
        return price.value
    return price if isinstance(price, Decimal) else None


@dataclass(frozen=True, slots=True)
class OfferReader:
    context: ImportContext
    templates: Templates
    prices: PriceReader
    features: FeatureReader

    def plans(self, section: object) -> list[Offer]:
        plans = []
        for name, written in self.context.named(section, "plans", MAX_VARIANTS).items():
            entry = self.templates.fill_in(written, f"plans.{name}")
            self.context.check_keys(entry, f"plans.{name}", _PLAN_KEYS)
            entry.pop("usageLimitsExtensions", None)
            plans.append(self._offer(name, entry, f"plans.{name}"))
        return plans

    def add_ons(self, section: object, plans: Collection[str]) -> list[Offer]:
        add_ons = []
        entries = self.context.named(section, "addOns", MAX_VARIANTS)
        for name, written in entries.items():
            path = f"addOns.{name}"
            entry = self.templates.fill_in(written, path)
            self.context.check_keys(entry, path, _ADD_ON_KEYS)
            add_on = self._offer(name, entry, path)
            add_on.available_for = self._named(entry, "availableFor", path, plans, "plan")
            if plans and entry.get("availableFor") == []:
                message = "This names no plan, and is taken to mean all of them."
                self.context.warn("all-plans", f"{path}.availableFor", message)
            add_on.depends_on, add_on.excludes = (
                [one for one in self._named(entry, key, path, entries, "add-on") if one != name]
                for key in ("dependsOn", "excludes")
            )
            add_on.quantity = self._quantity(entry, add_on)
            if add_on.quantity and is_count_ignored(entry):
                self.context.warn("count-ignored", f"{path}.subscriptionConstraints", COUNT_IGNORED)
            add_ons.append(add_on)
        pairs = len(plans) * sum(bool(add_on.available_for) for add_on in add_ons)
        if pairs > MAX_VALUES or sum(len(add_on.depends_on) for add_on in add_ons) > MAX_RULES:
            self.context.refuse("addOns", "These need more rules than a project can have.")
        return add_ons

    def _offer(self, name: str, entry: Json, path: str) -> Offer:
        context = self.context
        price, monthly, annual = (self.prices.read(entry.get(k), f"{path}.{k}") for k in PRICE_KEYS)
        if None not in (price, monthly) and price != monthly:
            context.warn(
                "two-prices", path, "Its price and monthlyPrice differ. The price is used."
            )
        price = monthly if price is None else price
        periods = context.mapping(entry.get("periodPrices"), f"{path}.periodPrices")
        own = {key: self.prices.read(v, f"{path}.periodPrices.{key}") for key, v in periods.items()}
        unit = context.text(entry.get("unit"), f"{path}.unit")
        if _PER_PERSON.search(unit or "") and not is_per_user(unit) and amount_of(price or annual):
            message = (
                f"With {quoted(unit)}, the price is not multiplied by the number of users. "
                "That takes a unit that starts with user/."
            )
            context.warn("not-per-user", f"{path}.unit", message)
        return Offer(
            name=name,
            path=path,
            description=context.text(
                entry.get("description"), f"{path}.description", MAX_DESCRIPTION
            ),
            unit=unit,
            is_private=bool(context.flag(entry.get("private"), f"{path}.private")),
            price=self._without_monthly_price(entry, annual, path) if price is None else price,
            annual_price=annual,
            period_prices={key: one for key, one in own.items() if one is not None},
            uses_factors=context.flag(
                entry.get("useMultipleBilling"), f"{path}.useMultipleBilling"
            ),
            grants=self.features.grants(entry, path),
        )

    def _without_monthly_price(self, entry: Json, annual: Price | None, path: str) -> Price:
        if annual is not None:
            message = "It has no monthlyPrice, so its annualPrice is charged in every period."
            self.context.warn("annual-price-only", path, message)
            return annual
        if entry:
            message = (
                "It has no price: price, monthlyPrice and annualPrice are all null or missing."
            )
            self.context.refuse(path, message, "no-price")
        else:
            self.context.warn("no-price", path, "This is only a name, so it is priced on request.")
        return ON_REQUEST_LABEL

    def _named(
        self, entry: Json, key: str, path: str, known: Collection[str], noun: str
    ) -> list[str]:
        names = self.context.names(entry.get(key), f"{path}.{key}")
        # An add-on for several plans is still worth having when one of them is left out.
        is_usable = key == "availableFor" and any(name in known for name in names)
        for name in names:
            if name not in known:
                message = f"There is no {noun} {quoted(name)}.{self.context.hint(name, known)}"
                if is_usable:
                    self.context.warn("unknown-name", f"{path}.{key}", message)
                else:
                    self.context.refuse(f"{path}.{key}", message, "unknown-name")
        return names

    def _quantity(self, entry: Json, add_on: Offer) -> Quantity | None:
        """None for an add-on that is bought once."""
        path = f"{add_on.path}.subscriptionConstraints"
        written = self.context.mapping(entry.get("subscriptionConstraints"), path)
        self.context.check_keys(written, path, [*_QUANTITY_KEYS, *_QUANTITY_KEYS.values()])
        if not written:
            return Quantity() if list(add_on.grants) == ["usageLimitsExtensions"] else None
        given = {key: written.get(key, written.get(short)) for key, short in _QUANTITY_KEYS.items()}
        if is_infinite(given["maxQuantity"]):
            given["maxQuantity"] = None
        low, high, step = (self.context.number(v, f"{path}.{key}") for key, v in given.items())
        step = ONE if step is None else step
        low = low or step  # to take none of it, a shopper unticks it
        if step <= 0 or low < 0 or (high is not None and high < low):
            message = "The step must be above 0, and the minimum from 0 up to the maximum."
            self.context.refuse(path, message)
        return None if low == high == 1 else Quantity(low, high, step)
