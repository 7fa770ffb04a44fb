"""What a change does: the same configurations, priced under two versions of a project."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import NamedTuple

from cpq import exact_json
from cpq.audit.budget import Budget, Progress, default_budget
from cpq.audit.repricing import Repriced, reprice
from cpq.audit.space.axes import thinned
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import money
from cpq.document.fields import Json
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


class Record(NamedTuple):
    body: Json
    buyer: Buyer = ANYONE
    quote: str | None = None
    """Its number."""


@dataclass(slots=True)
class Case:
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


OUTCOMES = ("rose", "fell", "unchanged", "noLongerPriced", "newlyPriced", "unpriced")


def impact(
    published: Model,
    draft: Model,
    recorded: Iterable[Record] = (),
    progress: Progress | None = None,
) -> Json:
    """Where nothing `recorded` has a price, it takes the audit's configurations."""
    budget = Budget(default_budget(published) // _BUDGET_SHARE, progress)
    with localcontext(WIDE):
        cases, source, is_exhaustive = _merged(recorded), "recorded", False
        counts = _repriced(cases, published, draft, budget)
        if counts.total() == counts["unpriced"]:
            budget.allow(budget.total)
            source, (cases, is_exhaustive) = "audit", _walked(published, draft, budget)
            counts = _repriced(cases, published, draft, budget)
        lost = [case for case in cases if case.outcome == "noLongerPriced"]
        return {
            "source": source,
            "exhaustive": is_exhaustive,
            "compared": counts.total(),
            **{outcome: counts[outcome] for outcome in OUTCOMES},
            "currencyChanged": published.settings.currency != draft.settings.currency,
            "bands": _bands(cases, published, draft),
            "largestMoves": [_shown(published, draft, case) for case in _largest_moves(cases)],
            "lost": [_shown(published, draft, case) for case in _one_for_each_reason(draft, lost)],
        }


def _repriced(
    cases: Sequence[Case], published: Model, draft: Model, budget: Budget
) -> Counter[str]:
    """Fills in their prices, and counts them by outcome."""
    budget.allow(len(cases) + 1)
    counts = Counter[str]()
    for case in cases:
        budget.spend()
        case.before, case.after = case.under(published).gross, case.under(draft).gross
        counts[case.outcome] += case.count
    return counts


def _size_of_move(case: Case) -> Decimal:
    return abs(case.change)


def _merged(recorded: Iterable[Record]) -> list[Case]:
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


def _bands(cases: Iterable[Case], published: Model, draft: Model) -> list[Json]:
    """How many moved by how much, from the steepest falls to the steepest rises."""
    counts, errors = (
        Counter[tuple[bool, int]](),
        (_rounding_error(published), _rounding_error(draft)),
    )
    for case in filter(_size_of_move, cases):
        band = sum(_has_moved_past(case, edge, *errors) for edge in _BANDS)
        counts[case.change > 0, band] += case.count
    edges = [0, *_BANDS, None]
    bands = range(len(_BANDS) + 1)
    return [
        {
            "rising": rising,
            "over": edges[band],
            "upTo": edges[band + 1],
            "count": counts[rising, band],
        }
        for rising in (False, True)
        for band in (bands if rising else reversed(bands))
    ]


def _has_moved_past(case: Case, edge: int, error_before: Decimal, error_after: Decimal) -> bool:
    """By more than rounding explains: 39.90 raised by 5% is 41.90, which is 5.01% more."""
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
    """The most frequent first. All the sizes that fall into one hole of a table are one reason."""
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
    """No two by the same amount, as with all that share one changed row.

    A huge quantity makes any change large, so those come last.
    """
    ranked = sorted(filter(_size_of_move, cases), key=lambda c: (c.is_far, -_size_of_move(c)))
    distinct: dict[object, Case] = {}
    for case in ranked:
        distinct.setdefault((case.change, *case.quotes), case)
    return list(distinct.values())[:_MOST_SHOWN]


def _shown(published: Model, draft: Model, case: Case) -> Json:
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
