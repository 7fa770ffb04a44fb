"""The prices that compete with the project's own: stored entries, and those that were sent."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from cpq.errors import CpqError, Fault, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.numbers import ZERO, drop_guard_digits
from cpq.pricing.configuration import Configuration
from cpq.pricing.customers.buyer import Entry
from cpq.pricing.customers.codes import ORIG_PRICE_ID, is_code_id
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.model import Model


class Candidate(NamedTuple):
    code: str
    price: Decimal
    entry_id: str | None = None
    reads: Sequence[str] = ()
    """The ids of what its formula mentions."""


class MissingCodeError(CpqError):
    def __init__(self, code_id: str) -> None:
        super().__init__("missing-input", "A price code has no price.")
        self.code_id = code_id


class CodeValues(dict[Any, Any]):
    """The values for a formula that names price codes: their prices, then the project's values."""

    def __init__(
        self, values: Evaluation, prices: Mapping[str, Sequence[Decimal]], missing_is_zero: bool
    ) -> None:
        super().__init__(prices)
        self._values = values
        self._missing_is_zero = missing_is_zero

    def __missing__(self, key: str) -> object:
        if not is_code_id(key):
            return self._values[key]
        if self._missing_is_zero:
            return [ZERO]
        raise MissingCodeError(key)


def candidates(configuration: Configuration, orig_price: Decimal) -> Iterator[Candidate]:
    request = configuration.request
    values = CodeValues(configuration.values, {ORIG_PRICE_ID: [orig_price]}, False)
    for entry in request.buyer.entries:
        try:
            if candidate := _of_entry(configuration, entry, values):
                yield candidate
        except FormulaError as error:
            # Passing over it would charge another price than the one agreed, without a word.
            message = f"In the price entry {quoted(entry.id)}: {error.message}"
            raise configuration.values.refusal(Fault(error.code, "formula", message)) from None
    for code, price in request.prices:
        yield Candidate(code, price)


def check_entry(model: Model, entry: Entry) -> None:
    """Raises FormulaError where an entry makes no sense in a model."""
    if entry.when:
        model.outside_formula(entry.when, False)
    is_flat = entry.formula is None or not model.outside_formula(entry.formula, False).reads
    if is_flat and not entry.when and model.price_varies:
        raise FormulaError(
            "flat-price",
            "This project's price depends on what is chosen, and a flat price would be charged "
            "for any choice. Give it a condition (when), or write it like orig_price * 0.9.",
        )


def _of_entry(configuration: Configuration, entry: Entry, values: CodeValues) -> Candidate | None:
    check_entry(configuration.model, entry)
    compiled = configuration.model.outside_formula
    if entry.when and not drop_guard_digits(compiled(entry.when, False).run(values)):
        return None
    if entry.price is not None:
        return Candidate(entry.code, entry.price, entry.id)
    program = compiled(entry.formula or "", False)
    return Candidate(entry.code, program.run(values), entry.id, program.reads)
