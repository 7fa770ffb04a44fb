"""A compiled pricing page: which options are its plans and add-ons, and their features.

None of it bears on a price.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.options import Choice, Option

FeatureValue = bool | Decimal | str | list[str]

UNLIMITED = "unlimited"
GRANTS = {
    "features": "features",
    "usageLimits": "usageLimits",
    "usageLimitsExtensions": "usageLimits",
}
"""What a plan or an add-on can set, and where the names that it sets are declared."""


class ValueType(StrEnum):
    BOOLEAN = "BOOLEAN"
    NUMERIC = "NUMERIC"
    TEXT = "TEXT"


@dataclass(frozen=True, slots=True, kw_only=True)
class Feature:
    """A feature or a usage limit."""

    name: str
    label: str
    description: str | None
    value_type: ValueType
    default: FeatureValue | None
    unit: str | None
    tag: str | None
    is_shown: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Listing:
    """What is said of one plan or add-on."""

    unit: str | None = None
    grants: Mapping[str, Mapping[str, FeatureValue]] = field(default_factory=dict)
    count: Variable | None = None
    """How many of the add-on are bought."""

    @property
    def public_count(self) -> Variable | None:
        return self.count if self.count and not self.count.private else None


@dataclass(frozen=True, kw_only=True, eq=False)
class Page:
    plans: Option | None
    add_ons: Option | None
    users: Variable | None = None
    declared: Mapping[str, tuple[Feature, ...]] = field(default_factory=dict)
    """The features and the usage limits."""
    listings: Mapping[tuple[str, str], Listing] = field(default_factory=dict)
    """By the option's id and the value."""

    def listing(self, option: Option, value: str) -> Listing:
        return self.listings.get((option.id, value), Listing())

    def constants(self, variables: Iterable[Variable]) -> dict[str, Variable]:
        """By id, the private variables that merely name a number."""
        counts = {listing.count.id for listing in self.listings.values() if listing.count}
        return {
            v.id: v
            for v in variables
            if v.private and v.default is not None and not v.formula
            if v.id not in counts and v is not self.users
        }


@dataclass(frozen=True, slots=True, kw_only=True)
class Preset:
    """Choices that are made in one click."""

    name: str
    label: str
    choices: Mapping[str, Choice]
    """By the option's id."""
