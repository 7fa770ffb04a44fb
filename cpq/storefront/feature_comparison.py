"""Words a pricing page's features and limits: a few on each card, and all of them in a table."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from babel import Locale
from babel.numbers import format_decimal
from msgspec.structs import replace

from cpq.pricing.model.pricing_page import UNLIMITED, Feature, FeatureValue
from cpq.records import Record
from cpq.storefront.cards import Cell, Grants, Highlight, PublicAddOn, PublicPlan

_MOST_ON_A_PLAN = 7
_LIMITS_BEFORE_FEATURES = 3
_MOST_ON_AN_ADD_ON = 4
_LIMITS = "usageLimits"
_SPANS = ("minute", "hour", "day", "week", "month", "year")


class ComparisonRow(Record):
    label: str
    description: str | None
    cells: list[Cell]


class ComparisonGroup(Record):
    heading: str
    rows: list[ComparisonRow]


@dataclass(frozen=True, slots=True)
class _Row:
    section: str
    feature: Feature
    values: list[FeatureValue | None]
    """One for each plan."""
    varies: bool

    def shown(self, cells: list[Cell]) -> ComparisonRow:
        return ComparisonRow(self.feature.label, self.feature.description, cells)


class Comparison:
    """Compares the cards of one page, to pick their highlights and to fill the table."""

    def __init__(
        self,
        shown: Mapping[str, Sequence[Feature]],
        plans: Sequence[PublicPlan],
        add_ons: Sequence[PublicAddOn],
        locale: Locale,
    ) -> None:
        self._plans, self._add_ons, self._locale = plans, add_ons, locale
        self._rows = []
        for section in (_LIMITS, "features"):
            for feature in shown.get(section, ()):
                values = [_grants(plan, section)[feature.name] for plan in plans]
                varies = any(value != values[0] for value in values)
                self._rows.append(_Row(section, feature, values, varies))
        self._givers = Counter(
            (section, name)
            for add_on in add_ons
            for section in shown
            for name in _grants(add_on, section)
        )

    def highlighted_plan(self, index: int) -> PublicPlan:
        """A plan with its highlights: first what the plan before lacks, then what any lacks."""

        def is_new(row: _Row) -> bool:
            return index == 0 or row.values[index] != row.values[index - 1]

        given = [row for row in self._rows if row.values[index]]
        builds_on = (
            index > 0
            and any(map(is_new, given))
            and all(_covers(row.values[index], row.values[index - 1]) for row in self._rows)
        )
        rows = list(filter(is_new, given)) if builds_on else given
        rows.sort(key=lambda row: (not is_new(row), not row.varies))
        limits = [row for row in rows if row.section == _LIMITS]
        features = [row for row in rows if row.section != _LIMITS]
        room = max(_LIMITS_BEFORE_FEATURES, _MOST_ON_A_PLAN - len(features))
        picked = [*limits[:room], *features][:_MOST_ON_A_PLAN]
        highlights = (
            Highlight(row.feature.label, self._cell(row.feature, row.values[index]))
            for row in picked
        )
        return replace(
            self._plans[index],
            builds_on=self._plans[index - 1].label if builds_on else None,
            highlights=tuple(highlights),
            more_highlights=len(rows) - len(picked),
        )

    def highlighted_add_on(self, add_on: PublicAddOn) -> PublicAddOn:
        """An add-on with its highlights: first what few others give, to tell their tiers apart."""
        given = sorted(
            self._given_by(add_on), key=lambda it: self._givers[it[0].section, it[0].feature.name]
        )
        if len(given) == 1 and given[0][1] is True:
            given = []  # its only feature would say its name again
        picked = given[:_MOST_ON_AN_ADD_ON]
        highlights = tuple(Highlight(row.feature.label, cell) for row, cell in picked)
        return replace(add_on, highlights=highlights, more_highlights=len(given) - len(picked))

    def _given_by(self, add_on: PublicAddOn) -> Iterator[tuple[_Row, Cell]]:
        for row in self._rows:
            name = row.feature.name
            more = row.section == _LIMITS and add_on.usage_limits_extensions.get(name)
            if cell := self._cell(row.feature, more or _grants(add_on, row.section).get(name)):
                yield row, f"+{cell}" if more and isinstance(more, Decimal) else cell

    def groups(self) -> list[ComparisonGroup]:
        """The table's rows under their headings. With no plans, each add-on is a heading."""
        groups = self._by_plan() if self._plans else self._by_add_on()
        return [group for group in groups if group.rows]

    def _by_add_on(self) -> Iterator[ComparisonGroup]:
        for add_on in self._add_ons:
            rows = [row.shown([cell]) for row, cell in self._given_by(add_on)]
            yield ComparisonGroup(add_on.label, rows)

    def _by_plan(self) -> Iterator[ComparisonGroup]:
        """The groups of a table with a column for each plan, less rows that no plan can have."""
        with_add_on: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
        for add_on in self._add_ons:
            for section in (_LIMITS, "features"):
                for name, value in _grants(add_on, section).items():
                    with_add_on[section, name].update(add_on.available_for if value else ())
        groups = defaultdict(list)
        for row in self._rows:
            feature, plans = row.feature, with_add_on[row.section, row.feature.name]
            cells = [
                self._cell(feature, value) or (plan.value in plans and "Add-on")
                for plan, value in zip(self._plans, row.values, strict=True)
            ]
            if any(cells):
                heading = feature.tag or ("Limits" if row.section == _LIMITS else "Features")
                groups[heading].append(row.shown(cells))
        return (ComparisonGroup(heading, rows) for heading, rows in groups.items())

    def _cell(self, feature: Feature, value: FeatureValue | None) -> Cell:
        if not value or value is True:
            return bool(value)
        if isinstance(value, Decimal):
            number = format_decimal(value, locale=self._locale, decimal_quantization=False)
            return f"{number}\N{NO-BREAK SPACE}{_unit(feature, value)}".strip()
        if isinstance(value, list):
            return ", ".join(value)
        return "Unlimited" if value == UNLIMITED else value


def _grants(card: PublicPlan | PublicAddOn, section: str) -> Grants:
    return card.usage_limits if section == _LIMITS else card.features


def _unit(feature: Feature, amount: Decimal) -> str:
    """The unit to write after an amount. Files give it in the singular, or repeat the label."""
    unit = feature.unit or ""
    if f"{unit}s".lower() in feature.label.lower().split():
        return ""
    return f"{unit}s" if unit in _SPANS and amount != 1 else unit


def _covers(value: FeatureValue | None, lesser: FeatureValue | None) -> bool:
    """Whether a value gives all that `lesser` does. Texts have no order, so any will do."""
    if not lesser or value == UNLIMITED:
        return True
    if isinstance(lesser, Decimal):
        return isinstance(value, Decimal) and value >= lesser
    if isinstance(lesser, list):
        return isinstance(value, list) and set(value) >= set(lesser)
    return bool(value) and lesser != UNLIMITED
