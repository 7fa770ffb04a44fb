"""Chooses the buyer's price from the candidates, and says why."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Annotated, Literal, NotRequired, TypedDict

from msgspec import Meta

from cpq.errors import CpqError
from cpq.formula.numbers import as_result, drop_guard_digits, plain
from cpq.formula.program import Program
from cpq.pricing.configuration import Configuration
from cpq.pricing.customers.buyer import Override, Source, Strategy
from cpq.pricing.customers.candidates import Candidate, CodeValues, MissingCodeError, candidates
from cpq.pricing.customers.codes import ORIG_PRICE, code_id
from cpq.pricing.customers.policy import Policy
from cpq.records import named

Outcome = Literal["won", "lost", "skipped"]
_StrategyName = Annotated[str, Meta(extra_json_schema={"enum": [one.value for one in Strategy]})]
_REASONS = {
    Strategy.LOWEST: "{} is the lowest price.",
    Strategy.HIGHEST: "{} is the highest price.",
    Strategy.SORT_ORDER: "{} is the first code in the sort order that has a price.",
    Strategy.ORIGINAL: "{} is the project's own price.",
}


@named("Candidate")
class CandidateJson(TypedDict):
    code: str
    price: Decimal
    entryId: str | None
    outcome: Outcome


class SelectedPrice(TypedDict):
    strategy: _StrategyName
    source: Source
    fellBack: bool
    appliedStrategy: _StrategyName
    reason: str
    candidates: NotRequired[list[CandidateJson]]


@dataclass(frozen=True, slots=True, kw_only=True)
class PriceSelection:
    """Which of the candidate prices the buyer pays, and why."""

    strategy: Strategy
    source: Source
    """Where the strategy is set or, for a formula, where that is."""
    applied_strategy: Strategy
    reason: str
    winner: Candidate
    candidates: Sequence[Candidate]
    skipped: Sequence[Candidate]
    """Those of 0 or less, where the project skips them."""

    @property
    def fell_back(self) -> bool:
        return self.applied_strategy is not self.strategy

    def to_json(self, with_candidates: bool = True) -> SelectedPrice:
        shown: SelectedPrice = {
            "strategy": self.strategy.value,
            "source": self.source,
            "fellBack": self.fell_back,
            "appliedStrategy": self.applied_strategy.value,
            "reason": self.reason,
        }
        if with_candidates:
            shown["candidates"] = [
                *(_shown(one, "won" if one is self.winner else "lost") for one in self.candidates),
                *(_shown(one, "skipped") for one in self.skipped),
            ]
        return shown


def _shown(candidate: Candidate, outcome: Outcome) -> CandidateJson:
    code, price, entry_id, _ = candidate
    return {"code": code, "price": as_result(price), "entryId": entry_id, "outcome": outcome}


class _NoPriceError(Exception):
    """Why the formula gives no price."""


def select(configuration: Configuration, orig_price: Decimal) -> PriceSelection:
    policy, buyer = configuration.model.policy, configuration.request.buyer
    running = [Candidate(ORIG_PRICE, orig_price)]
    skipped: list[Candidate] = []
    for candidate in candidates(configuration, orig_price):
        is_skipped = policy.skip_zero_price and drop_guard_digits(candidate.price) <= 0
        (skipped if is_skipped else running).append(candidate)

    asked = buyer.strategy or Override(policy.strategy, "project")
    is_formula = asked.value is Strategy.FORMULA
    winner, reason = _pick(policy.fallback_strategy if is_formula else asked.value, policy, running)
    selection = PriceSelection(
        strategy=asked.value,
        source=asked.source,
        applied_strategy=asked.value,
        reason=reason,
        winner=winner,
        candidates=running,
        skipped=skipped,
    )
    if not is_formula:
        return selection
    if buyer.formula or policy.formula:
        selection = replace(selection, source=buyer.formula.source if buyer.formula else "project")
    try:
        winner = _by_formula(configuration, running)
    except _NoPriceError as why:
        return replace(
            selection, applied_strategy=policy.fallback_strategy, reason=f"{why} Instead, {reason}"
        )
    return replace(selection, winner=winner, reason=f"The {selection.source}'s formula gives it.")


def _pick(strategy: Strategy, policy: Policy, running: list[Candidate]) -> tuple[Candidate, str]:
    """The winner by a strategy, and why. The project's own price is first, and wins a tie."""
    among = running if strategy in (Strategy.LOWEST, Strategy.HIGHEST) else running[:1]
    if strategy is Strategy.SORT_ORDER:
        of_each_code = ([c for c in running if code_id(c.code) == key] for key in policy.sort_order)
        among = next(filter(None, of_each_code), [])
        if not among:
            return running[0], f"{ORIG_PRICE} stands, as no code in the sort order has a price."
    best = max if strategy is Strategy.HIGHEST else min
    winner = best(among, key=lambda candidate: drop_guard_digits(candidate.price))
    return winner, _REASONS[strategy].format(winner.code)


def _by_formula(configuration: Configuration, running: list[Candidate]) -> Candidate:
    model, request = configuration.model, configuration.request
    prices = defaultdict(list)
    for candidate in running:
        prices[code_id(candidate.code)].append(candidate.price)
    program, own = model.policy.formula, request.buyer.formula
    try:
        program = model.outside_formula(own.value, True) if own else program
        if program is None:
            raise _NoPriceError("The formula is empty.")
        values = CodeValues(configuration.values, prices, model.policy.missing_is_zero)
        price = program.run(values)
    except CpqError as error:
        raise _NoPriceError(_failure(error, program, request.for_shopper)) from None
    if drop_guard_digits(price) <= 0:
        given = "0 or less" if request.for_shopper else plain(as_result(price))
        raise _NoPriceError(f"The formula gives {given}.")
    reads = [*program.reads, *(key for candidate in running for key in candidate.reads)]
    return Candidate("formula", price, reads=reads)


def _failure(error: CpqError, program: Program | None, is_withheld: bool) -> str:
    if is_withheld:
        return "The formula fails."
    if isinstance(error, MissingCodeError) and program:
        symbols = (node.symbol for node in program.tree.nodes)
        name = next(symbol.name for symbol in symbols if symbol and symbol.id == error.code_id)
        return f"The formula needs {name}, which has no price."
    return f"The formula fails: {error.message}"
