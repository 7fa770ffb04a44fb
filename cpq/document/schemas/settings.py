"""The shape of a project's settings: currency, tax, billing periods and customer prices."""

import re
from decimal import Decimal
from typing import Any, NotRequired, TypedDict

from marshmallow import ValidationError
from marshmallow.fields import Nested
from marshmallow.validate import Range

from cpq.document import fields
from cpq.document.fields import (
    FormulaJson,
    NumberJson,
    RecordSchema,
    about,
    checked_by,
    one_of,
    positive,
)
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.customers.codes import CODE_RULE, can_be_code
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES
from cpq.pricing.money.formatting import LocaleError, read_locale
from cpq.pricing.money.tax import TaxMode

MAX_CODES = 200
DEFAULT_CURRENCY = "USD"

_is_origin = checked_by(
    re.compile(r"\*|https?://[^/\s?#@*]+/?", re.I).fullmatch,
    "{} is not an origin. Write it like https://shop.example.com, with no path.",
)
_is_percentage = checked_by(lambda rate: 0 <= rate <= 1000, "Must be from 0 to 1000 percent.")


class LocaleName(fields.Text):
    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        try:
            return str(read_locale(value))
        except LocaleError as error:
            raise ValidationError(str(error)) from None


class PriceCode(fields.Text):
    def __init__(self, **options: Any) -> None:
        super().__init__(100, validate=checked_by(can_be_code, CODE_RULE), **options)


class BillingPeriodJson(TypedDict):
    key: str
    label: NotRequired[str]
    factor: NumberJson
    months: int


class BillingPeriodSchema(RecordSchema[BillingPeriodJson]):
    key = fields.Text(100, required=True, blank=False)
    label = fields.Text()
    factor = fields.Number(load_default=lambda: Decimal(1), validate=positive)
    months = fields.Whole(load_default=1, validate=Range(1, 1200))


class PriceSelectionJson(TypedDict):
    strategy: str
    formula: NotRequired[FormulaJson]
    sortOrder: list[str]
    missingInput: str
    skipZeroPrice: bool
    fallbackStrategy: str


class PriceSelectionSchema(RecordSchema[PriceSelectionJson]):
    strategy = fields.Text(load_default=Strategy.LOWEST.value, validate=one_of(Strategy))
    formula = fields.FormulaSource()
    sortOrder = fields.ListOf(fields.Text(100), MAX_CODES, load_default=list)
    missingInput = fields.Text(load_default="fallback", validate=one_of(["fallback", "zero"]))
    skipZeroPrice = fields.Flag(load_default=True)
    fallbackStrategy = fields.Text(
        load_default=Strategy.ORIGINAL.value,
        validate=one_of(strategy for strategy in Strategy if strategy is not Strategy.FORMULA),
    )


class TaxRegionJson(TypedDict):
    taxRate: NumberJson
    taxLabel: NotRequired[str]


class TaxRegionSchema(RecordSchema[TaxRegionJson]):
    taxRate = fields.Number(required=True, validate=_is_percentage)
    taxLabel = fields.Text()


class SettingsJson(TypedDict):
    currency: NotRequired[str]
    """`normalize` fills it in, as it may come from the base price."""
    locale: str
    decimalPlaces: int | None
    roundingIncrement: NumberJson | None
    taxEnabled: bool
    taxRate: NumberJson
    taxMode: str
    taxLabel: str
    taxRegions: dict[str, TaxRegionJson]
    allowNegative: bool
    divisionByZero: str
    public: bool
    showBreakdown: bool
    allowedOrigins: list[str] | None
    billingPeriods: NotRequired[list[BillingPeriodJson]]
    priceSelection: NotRequired[PriceSelectionJson]
    priceCodes: NotRequired[list[str]]


class SettingsSchema(RecordSchema[SettingsJson]):
    currency = fields.Currency()
    locale = LocaleName(load_default="en_US")
    decimalPlaces = fields.Whole(load_default=None, validate=Range(0, MAX_DECIMAL_PLACES))
    roundingIncrement = fields.Number(load_default=None, validate=positive)
    taxEnabled = fields.Flag(load_default=False)
    taxRate = fields.Number(load_default=lambda: Decimal(0), validate=_is_percentage)
    taxMode = fields.Text(load_default=TaxMode.EXCLUSIVE.value, validate=one_of(TaxMode))
    taxLabel = fields.Text(load_default="Tax")
    taxRegions = fields.MapOf(fields.Text(blank=False), Nested(TaxRegionSchema), load_default=dict)
    allowNegative = fields.Flag(load_default=False)
    divisionByZero = fields.Text(load_default="error", validate=one_of(["error", "zero"]))
    public = fields.Flag(load_default=True)
    showBreakdown = fields.Flag(load_default=False)
    allowedOrigins = fields.ListOf(fields.Text(300, validate=_is_origin), 1000, load_default=None)
    billingPeriods = fields.ListOf(Nested(BillingPeriodSchema), 50)
    priceSelection = Nested(PriceSelectionSchema)
    priceCodes = fields.ListOf(PriceCode(), MAX_CODES, metadata=about("The project's own."))
