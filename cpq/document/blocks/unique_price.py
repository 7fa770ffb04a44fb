"""A unique price in a document: its schema and its reader."""

import re
from decimal import Decimal
from typing import NotRequired

from cpq.document import fields
from cpq.document.blocks.block import BlockJson, BlockSchema, BlockType, common_fields
from cpq.document.fields import MAX_VARIANTS, NumberJson, one_of, positive
from cpq.document.readers.context import Context
from cpq.errors import did_you_mean, quoted
from cpq.formula.scope import Kind
from cpq.pricing.blocks.unique_price import UniquePrice
from cpq.pricing.model.options import Option, OptionType

_CELL_KEY = re.compile(r"([1-9][0-9]{0,28})::(.+)", re.DOTALL)


class UniquePriceJson(BlockJson):
    uniquePriceModularBlockId: str
    uniquePriceVariantId: str
    uniquePriceColumnOptionBlockId: str
    uniquePriceQuantities: list[int]
    uniquePriceCellPrices: dict[str, NumberJson]
    uniquePriceDefaultCellPrices: dict[str, NumberJson]
    uniquePriceDefaultPerUnit: NotRequired[bool]


class UniquePriceSchema(BlockSchema[UniquePriceJson]):
    type = fields.Text(required=True, validate=one_of(["unique-price"]))
    uniquePriceModularBlockId = fields.Id(required=True)
    uniquePriceVariantId = fields.Value(required=True, blank=False)
    uniquePriceColumnOptionBlockId = fields.Id(required=True)
    uniquePriceQuantities = fields.ListOf(
        fields.Whole(validate=positive), MAX_VARIANTS, load_default=list
    )
    uniquePriceCellPrices = fields.MapOf(fields.Text(300), fields.Number(), load_default=dict)
    uniquePriceDefaultCellPrices = fields.MapOf(fields.Text(), fields.Number(), load_default=dict)
    uniquePriceDefaultPerUnit = fields.Flag()


def _read(
    context: Context, path: str, block: UniquePriceJson
) -> tuple[UniquePriceJson, UniquePrice]:
    modular = _modular_option(context, path, block)
    column = _column_option(context, path, block, must_exist=modular is not None)
    context.reads_undeclared |= not (modular and column)
    cells = {}
    for key, price in block["uniquePriceCellPrices"].items():
        cell_path = f"{path}.uniquePriceCellPrices.{key}"
        if parts := _CELL_KEY.fullmatch(key):
            cells[int(parts[1]), parts[2]] = Decimal(price)
        else:
            context.refuse(cell_path, f'{quoted(key)} must be a count and a value, like "2::oak".')
    defaults = {key: Decimal(price) for key, price in block["uniquePriceDefaultCellPrices"].items()}
    if column:
        _check_spelling(context, f"{path}.uniquePriceCellPrices", column, cells)
    counts = {*block["uniquePriceQuantities"], *(count for count, _ in cells)}
    return {**block, "uniquePriceQuantities": sorted(counts)}, UniquePrice(
        **common_fields(block),
        modular_id=block["uniquePriceModularBlockId"],
        variant=block["uniquePriceVariantId"],
        column_option_id=block["uniquePriceColumnOptionBlockId"],
        cells=cells,
        defaults=defaults,
        default_per_unit=block.get("uniquePriceDefaultPerUnit", False),
        declared_ids=tuple(option.id for option in (modular, column) if option),
    )


def _modular_option(context: Context, path: str, block: UniquePriceJson) -> Option | None:
    """A project with no modular option may leave it undeclared, for keyed calls to send."""
    option_id, variant = block["uniquePriceModularBlockId"], block["uniquePriceVariantId"]
    option, id_path = context.options.get(option_id), f"{path}.uniquePriceModularBlockId"
    modular_ids = [o.id for o in context.options.values() if o.type is OptionType.MODULAR]
    if option_id not in modular_ids and (option or modular_ids):
        hint = did_you_mean(option_id, modular_ids)
        context.refuse(id_path, f"There is no modular option {quoted(option_id)}.{hint}")
    elif option and variant not in option.variants:
        hint = did_you_mean(variant, option.variants)
        message = f"{quoted(block['name'])} prices {quoted(variant)}, which {option.name} lacks."
        context.refuse(f"{path}.uniquePriceVariantId", message + hint, "unknown-value")
    return option


def _column_option(
    context: Context, path: str, block: UniquePriceJson, must_exist: bool
) -> Option | None:
    option_id = block["uniquePriceColumnOptionBlockId"]
    option, id_path = context.options.get(option_id), f"{path}.uniquePriceColumnOptionBlockId"
    if option is None and must_exist:
        hint = did_you_mean(option_id, context.options)
        context.refuse(id_path, f"There is no option {quoted(option_id)}.{hint}")
    elif option and option.type.kind is not Kind.ONE_CHOICE:
        context.refuse(id_path, f"{option.name} must be an option with a single choice.")
    return option


def _check_spelling(
    context: Context, path: str, column: Option, cells: dict[tuple[int, str], Decimal]
) -> None:
    """A misspelt cell would quietly yield to the default price."""
    for count, value in cells:
        without_cell = (other for other in column.variants if (count, other) not in cells)
        if value not in column.variants and (unpriced := list(without_cell)):
            hint = did_you_mean(value, unpriced) or " Correct or remove its cell."
            message = f"{column.name} does not offer {quoted(value)}.{hint}"
            context.refuse(f"{path}.{count}::{value}", message, "unknown-value")


TYPE = BlockType("unique-price", UniquePrice, UniquePriceSchema(), _read)
