"""The shapes of the settings for billing periods and customer prices."""

from decimal import Decimal
from typing import Any

from marshmallow.validate import Range

from cpq.document.block_schemas import positive
from cpq.document.fields import (
    Flag,
    FormulaSource,
    ListOf,
    Number,
    Strict,
    Text,
    Whole,
    checked_by,
    one_of,
)
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.customers.codes import CODE_RULE, can_be_code

MAX_CODES = 200


class PriceCode(Text):
    def __init__(self, **options: Any) -> None:
        super().__init__(100, validate=checked_by(can_be_code, CODE_RULE), **options)


class BillingPeriodSchema(Strict):
    key = Text(100, required=True, blank=False)
    label = Text()
    factor = Number(load_default=lambda: Decimal(1), validate=positive)
    months = Whole(load_default=1, validate=Range(1, 1200))


class PriceSelectionSchema(Strict):
    strategy = Text(load_default=Strategy.LOWEST.value, validate=one_of(Strategy))
    formula = FormulaSource()
    sortOrder = ListOf(Text(100), MAX_CODES, load_default=list)
    missingInput = Text(load_default="fallback", validate=one_of(["fallback", "zero"]))
    skipZeroPrice = Flag(load_default=True)
    fallbackStrategy = Text(
        load_default=Strategy.ORIGINAL.value,
        validate=one_of(strategy for strategy in Strategy if strategy is not Strategy.FORMULA),
    )
