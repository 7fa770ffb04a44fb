"""Reads an option block: its variants and its default."""

from dataclasses import replace

from cpq.document.readers.context import Context
from cpq.document.schemas.options import OptionJson
from cpq.errors import quoted
from cpq.pricing.model.options import DEFAULT_MAX_LENGTH, Option, OptionType, Variant
from cpq.pricing.outcomes import RefusedError


def read_option(context: Context, path: str, block: OptionJson) -> tuple[OptionJson, Option]:
    option = Option(
        id=block["id"],
        type=OptionType(block["type"]),
        name=block["name"],
        description=block.get("description"),
        required=block["required"],
        variants=_variants(context, path, block),
        max_length=block.get("maxLength", DEFAULT_MAX_LENGTH),
    )
    if block.get("defaultValue") in (None, "", [], {}):
        stored = block.copy()
        stored.pop("defaultValue", None)
        return stored, option
    try:
        default = option.read(block["defaultValue"])
    except RefusedError as error:
        context.refuse(f"{path}.defaultValue", f"The default cannot be used. {error.message}")
        return block, option
    return {**block, "defaultValue": option.as_sent(default)}, replace(option, default=default)


def _variants(context: Context, path: str, block: OptionJson) -> dict[str, Variant]:
    variants = {}
    for index, variant in enumerate(block["variants"]):
        value, value_path = variant["value"], f"{path}.variants[{index}].value"
        if value in variants:
            context.refuse(value_path, f"{block['name']} offers {quoted(value)} twice.")
        if value == "*":
            context.refuse(value_path, 'A value cannot be "*", which in a table matches anything.')
        variants[value] = Variant(
            value=value,
            label=variant.get("label") or value,
            description=variant.get("description"),
            color=variant.get("color"),
            image_url=variant.get("imageUrl") or None,
            max_count=variant.get("maxCount"),
            private=variant.get("private", False),
        )
    return variants
