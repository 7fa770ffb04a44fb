"""Compares the prices of the same configurations under two versions of a project."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Annotated, Literal, NamedTuple, TypedDict

from msgspec import Meta

from cpq import exact_json
from cpq.audit.budget import Budget, Progress, default_budget
from cpq.audit.repricing import Repriced, reprice
from cpq.audit.space.axes import thinned
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import money
from cpq.exact_json import Json
from cpq.formula.numbers import ONE, WIDE
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.model.model import Model
from cpq.pricing.money.amounts import round_to_places
from cpq.pricing.money.tax import TaxMode

_BUDGET_SHARE = 10
_MOST_SHOWN = 10
_MOST_LOOKED_INTO = 2000
_BANDS = (5, 10, 25)
"""In percent, where one bar of the chart ends and the next begins."""


class Band(TypedDict):
    """How many prices moved by a percentage in this range."""

    rising: bool
    over: Annotated[int, Meta(description="Percent.")]
    upTo: int | None
    count: int


class Move(TypedDict):
    """The change in one configuration's price."""

    description: str
    example: Annotated[Json, Meta(description="A calculate body.")]
    customerId: str | None
    count: Annotated[int, Meta(description="How many of those compared are this one.")]
    quotes: list[str]
    before: Decimal | None
    after: Decimal | None
    percent: Decimal | None
    formattedBefore: str | None
    formattedAfter: str | None
    formattedChange: str | None
    reason: Annotated[str | None, Meta(description="Why the draft has no price.")]


class Impact(TypedDict):
    source: Literal["recorded", "audit"]
    exhaustive: Annotated[bool, Meta(description="Of that source.")]
    compared: Annotated[
        int, Meta(description="rose + fell + unchanged + noLongerPriced + newlyPriced + unpriced.")
    ]
    rose: int
    fell: int
    unchanged: int
    noLongerPriced: int
    newlyPriced: int
    unpriced: Annotated[int, Meta(description="With no price in either version.")]
    currencyChanged: bool
    bands: list[Band]
    largestMoves: list[Move]
    lost: list[Move]


class RecordedRequest(NamedTuple):
    """A calculation, or an item of a quote, that someone really asked for."""

    body: Json
    buyer: Buyer = ANYONE
    quote: str | None = None
    """Its number."""


@dataclass(slots=True)
class Case:
    """One configuration and buyer, with its price under each version."""

    body: Json
    count: int = 1
    buyer: Buyer = ANYONE
    quotes: Sequence[str] = ()
    """The numbers of the quotes that have it."""
    is_far: bool = False
    """Whether the walk moved a variable with no maximum from its default."""
    before: Decimal | None = None
    after: Decimal | None = None

    def under(self, model: Model) -> Repriced:
        return reprice(model, self.body, self.buyer)

    @property
    def change(self) -> Decimal:
        return Decimal(0) if self.before is None or self.after is None else self.after - self.before

    @property
    def percent(self) -> Decimal | None:
        if not self.before or self.after is None:
            return None
        return self.change * 100 / abs(self.before)

    @property
    def outcome(self) -> str:
        if self.before is None or self.after is None:
            return (
                "unpriced" if self.before is self.after
                else "newlyPriced" if self.before is None
                else "noLongerPriced"
            )  # fmt: skip
        return "rose" if self.change > 0 else "fell" if self.change < 0 else "unchanged"


def impact(
    published: Model,
    draft: Model,
    recorded: Iterable[RecordedRequest] = (),
    progress: Progress | None = None,
) -> Impact:
    """Compare the `recorded` requests' prices or, if none has one, the audit's configurations'."""
    budget = Budget(default_budget(published) // _BUDGET_SHARE, progress)
    with localcontext(WIDE):
        cases, is_exhaustive = _merged(recorded), False
        counts = _repriced(cases, published, draft, budget)
        is_recorded = counts.total() > counts["unpriced"]
        if not is_recorded:
            budget.allow(budget.total)
            cases, is_exhaustive = _walked(published, draft, budget)
            counts = _repriced(cases, published, draft, budget)
        lost = [case for case in cases if case.outcome == "noLongerPriced"]
        return {
            "source": "recorded" if is_recorded else "audit",
            "exhaustive": is_exhaustive,
            "compared": counts.total(),
            "rose": counts["rose"],
            "fell": counts["fell"],
            "unchanged": counts["unchanged"],
            "noLongerPriced": counts["noLongerPriced"],
            "newlyPriced": counts["newlyPriced"],
            "unpriced": counts["unpriced"],
            "currencyChanged": published.settings.currency != draft.settings.currency,
            "bands": _bands(cases, published, draft),
            "largestMoves": [_move(published, draft, case) for case in _largest_moves(cases)],
            "lost": [_move(published, draft, case) for case in _one_for_each_reason(draft, lost)],
        }


def _repriced(
    cases: Sequence[Case], published: Model, draft: Model, budget: Budget
) -> Counter[str]:
    """Fill in the cases' prices, and count them by outcome."""
    budget.allow(len(cases) + 1)
    counts = Counter[str]()
    for case in cases:
        budget.spend()
        case.before, case.after = case.under(published).gross, case.under(draft).gross
        counts[case.outcome] += case.count
    return counts


def _size_of_move(case: Case) -> Decimal:
    return abs(case.change)


def _merged(recorded: Iterable[RecordedRequest]) -> list[Case]:
    cases: dict[object, Case] = {}
    for body, buyer, quote in recorded:
        key = exact_json.encode(body), buyer.customer_id
        case = cases.setdefault(key, Case(body, count=0, buyer=buyer))
        case.count += 1
        if quote and quote not in case.quotes:
            case.quotes = [*case.quotes, quote]
    return list(cases.values())


def _walked(published: Model, draft: Model, budget: Budget) -> tuple[list[Case], bool]:
    walk = Walk(published, budget, other_version=draft)
    cases: dict[object, Case] = {}

    def keep(trial: Trial, _configuration: object) -> None:
        key = trial.combination, trial.point, trial.period
        if key not in cases:
            is_far = not walk.is_in_price_range(trial)
            count = walk.decisions.weight(trial.combination)
            cases[key] = Case(walk.runner.body(trial), count, is_far=is_far)

    walk.runner.watchers.append(keep)
    walk.run(between_points=False)
    return list(cases.values()), walk.is_exhaustive


def _bands(cases: Iterable[Case], published: Model, draft: Model) -> list[Band]:
    """Count how many moved by how much, from the steepest falls to the steepest rises."""
    counts = Counter[tuple[bool, int]]()
    errors = _rounding_error(published), _rounding_error(draft)
    for case in filter(_size_of_move, cases):
        band = sum(_has_moved_past(case, edge, *errors) for edge in _BANDS)
        counts[case.change > 0, band] += case.count
    starts, ends = [0, *_BANDS], [*_BANDS, None]
    bands = range(len(_BANDS) + 1)
    return [
        Band(rising=rising, over=starts[band], upTo=ends[band], count=counts[rising, band])
        for rising in (False, True)
        for band in (bands if rising else reversed(bands))
    ]


def _has_moved_past(case: Case, edge: int, error_before: Decimal, error_after: Decimal) -> bool:
    """Whether it is past by more than rounding explains: 39.90 plus 5% is 41.90, or 5.01% more."""
    if not case.before or case.percent is None:
        return True
    if round_to_places(abs(case.percent), 1) <= edge:  # as a quantity multiplies a rounded price
        return False
    most = (abs(case.before) + error_before) * edge / 100 + error_before + error_after
    return abs(case.change) > most


def _rounding_error(model: Model) -> Decimal:
    """The most by which a gross price differs from what it would be unrounded."""
    settings, tax = model.settings, model.settings.tax
    unit = ONE.scaleb(-settings.decimal_places)
    step = settings.rounding_increment or unit
    is_added = tax.enabled and tax.mode is TaxMode.EXCLUSIVE
    return (step * (1 + tax.rate / 100) + unit if is_added else step) / 2


def _one_for_each_reason(draft: Model, lost: Sequence[Case]) -> list[Case]:
    """Pick a case for each reason, most frequent first. One hole in a table is one reason."""
    by_reason: dict[object, Case] = {}
    for case in sorted(thinned(lost, _MOST_LOOKED_INTO), key=lambda case: -case.count):
        result = case.under(draft)
        assert result.refusal is not None
        misses = result.configuration.values.misses
        holes = tuple((miss.table_id, miss.chosen, miss.cell) for miss in misses)
        about = holes if result.refusal.code == "no-price" else result.refusal.path
        by_reason.setdefault((result.refusal.code, about), case)
    return list(by_reason.values())[:_MOST_SHOWN]


def _largest_moves(cases: Sequence[Case]) -> list[Case]:
    """Pick the largest moves, but no two by the same amount, as those of one changed row are.

    A huge quantity makes any change large, so those come last.
    """
    ranked = sorted(filter(_size_of_move, cases), key=lambda c: (c.is_far, -_size_of_move(c)))
    distinct: dict[object, Case] = {}
    for case in ranked:
        distinct.setdefault((case.change, *case.quotes), case)
    return list(distinct.values())[:_MOST_SHOWN]


def _move(published: Model, draft: Model, case: Case) -> Move:
    has_both = case.before is not None and case.after is not None
    return {
        "description": case.under(published).description,
        "example": case.body,
        "customerId": case.buyer.customer_id,
        "count": case.count,
        "quotes": list(case.quotes[:_MOST_SHOWN]),
        "before": case.before,
        "after": case.after,
        "percent": None if case.percent is None else round_to_places(case.percent, 1),
        "formattedBefore": None if case.before is None else money(published, case.before),
        "formattedAfter": None if case.after is None else money(draft, case.after),
        "formattedChange": money(draft, case.change) if has_both else None,
        "reason": case.under(draft).reason,
    }
