"""The shapes of the five pricing blocks."""

import re
from collections.abc import Mapping
from typing import Any

from babel.numbers import is_currency
from marshmallow import ValidationError, fields

from cpq.document.fields import (
    Flag,
    FormulaSource,
    Id,
    Json,
    ListOf,
    MapOf,
    Number,
    Strict,
    Text,
    UncheckedList,
    Value,
    Whole,
    checked_by,
    one_of,
)
from cpq.errors import listed
from cpq.formula.lexer import KEY
from cpq.pricing.blocks.price_table import NoMatch
from cpq.pricing.blocks.table_index import Match
from cpq.pricing.blocks.variable import VariableType

MAX_ROWS = 200_000
MAX_VARIANTS = 10_000
MAX_FORMER_KEYS = 100

positive = checked_by(lambda number: number > 0, "Must be above 0.")


class Currency(Text):
    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        code = super()._deserialize(value, attr, data, **kwargs).upper()
        checked_by(is_currency, "{} is not a currency code such as USD or EUR.")(code)
        return code


class VariableKey(Text):
    def __init__(self, **options: Any) -> None:
        rule = "{} cannot be a key. Use letters, digits and _, and do not start with a digit."
        super().__init__(100, validate=checked_by(re.compile(KEY).fullmatch, rule), **options)


class NumberOrFlag(Number):
    """A variable's value, which for a boolean is true or false."""

    def __init__(self, **options: Any) -> None:
        super().__init__(metadata={"type": ["number", "boolean"]}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        return value if isinstance(value, bool) else super()._deserialize(value, attr, data)


class BlockSchema(Strict):
    id = Id("pb")
    type = Text(required=True)
    name = Text(required=True, blank=False)
    description = Text(2000)
    enabled = Flag(load_default=True)
    groupId = Id()


class BasePriceSchema(BlockSchema):
    type = Text(required=True, validate=one_of(["base-price"]))
    basePrice = Number(required=True)
    baseCurrency = Currency()


class PriceGroupSchema(BlockSchema):
    type = Text(required=True, validate=one_of(["price-group"]))


class VariableOptionSchema(Strict):
    value = Number(required=True)
    label = Text()


class VariableSchema(BlockSchema):
    type = Text(required=True, validate=one_of(["variable"]))
    variableKey = VariableKey(required=True)
    variableFormerKeys = ListOf(VariableKey(), MAX_FORMER_KEYS)
    variableType = Text(validate=one_of(VariableType))
    variableDefaultValue = NumberOrFlag()
    variableHiddenValue = NumberOrFlag()
    variableMin = Number()
    variableMax = Number()
    variableStep = Number(validate=positive)
    variableUnit = Text(40)
    variableOptions = ListOf(fields.Nested(VariableOptionSchema), MAX_VARIANTS)
    variableFormula = FormulaSource()
    variablePrivate = Flag()


class TableColumnSchema(Strict):
    id = Id("col")
    label = Text()
    type = Text(required=True, validate=one_of(["option-ref", "variable-ref", "number", "text"]))
    optionBlockId = Id()
    variableKey = Text()
    match = Text(validate=one_of(Match))


class TableRowSchema(Strict):
    id = Id()
    cells = MapOf(metadata={"description": "By column id."})
    priceAdjustment = Number()
    priceFormula = FormulaSource()
    priceLabel = Text()
    unavailable = Flag()
    periodPrices = MapOf(values=Number(), metadata={"description": "By billing period's key."})


class PriceTableSchema(BlockSchema):
    type = Text(required=True, validate=one_of(["price-table"]))
    tableColumns = ListOf(fields.Nested(TableColumnSchema), 100, load_default=list)
    # The table's reader checks these, many times faster than a schema would.
    tableRows = UncheckedList(fields.Nested(TableRowSchema), MAX_ROWS, load_default=list)
    tableNoMatch = Text(validate=one_of(NoMatch))


class UniquePriceSchema(BlockSchema):
    type = Text(required=True, validate=one_of(["unique-price"]))
    uniquePriceModularBlockId = Id(required=True)
    uniquePriceVariantId = Value(required=True, blank=False)
    uniquePriceColumnOptionBlockId = Id(required=True)
    uniquePriceQuantities = ListOf(Whole(validate=positive), MAX_VARIANTS, load_default=list)
    uniquePriceCellPrices = MapOf(Text(300), Number(), load_default=dict)
    uniquePriceDefaultCellPrices = MapOf(Text(), Number(), load_default=dict)
    uniquePriceDefaultPerUnit = Flag()


BLOCK_SCHEMAS: Mapping[str, BlockSchema] = {
    "base-price": BasePriceSchema(),
    "price-group": PriceGroupSchema(),
    "price-table": PriceTableSchema(),
    "unique-price": UniquePriceSchema(),
    "variable": VariableSchema(),
}


class PricingBlock(fields.Field[Json]):
    """Any one of the five, told by its `type`."""

    def __init__(self, **options: Any) -> None:
        names = [type(schema).__name__.removesuffix("Schema") for schema in BLOCK_SCHEMAS.values()]
        shapes = [{"$ref": f"#/components/schemas/{name}"} for name in names]
        super().__init__(metadata={"oneOf": shapes}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Json:
        if not isinstance(value, Mapping):
            raise ValidationError("Expected an object.")
        schema = BLOCK_SCHEMAS.get(str(value.get("type")))
        if schema is None:
            raise ValidationError({"type": [f"Must be {listed(BLOCK_SCHEMAS, 'or')}."]})
        block: Json = schema.load(value)
        return block
