"""Reads the pricing page and the presets.

What they say of an option, a value or a variable that is gone is passed over, never refused, so
that they stand in the way of no edit. It stays in the document, for an undo to find.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import copy
from decimal import Decimal
from typing import Literal, get_args

from cpq.document.readers.context import Context
from cpq.document.schemas.pricing_page import (
    FeatureJson,
    FeatureSection,
    FeatureValueJson,
    GrantSection,
    ListingJson,
    PresetJson,
    PricingPageJson,
)
from cpq.errors import quoted
from cpq.formula.numbers import NumberError, read_number
from cpq.formula.scope import Kind
from cpq.pricing.blocks.block import Block
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.options import TYPES_BY_MAP, Choice, Option, OptionType, read_choice
from cpq.pricing.model.pricing_page import (
    GRANTS,
    Feature,
    FeatureValue,
    Listing,
    Page,
    Preset,
    ValueType,
)
from cpq.pricing.outcomes import RefusedError

_FEATURE_SECTIONS: tuple[FeatureSection, ...] = get_args(FeatureSection)
_GRANT_SECTIONS: tuple[GrantSection, ...] = get_args(GrantSection)
_LISTING_SECTIONS: tuple[Literal["plans", "addOns"], ...] = ("plans", "addOns")


def read_page(
    context: Context, page: PricingPageJson, blocks: Mapping[str, Block]
) -> tuple[PricingPageJson, Page]:
    declared: dict[str, dict[str, Feature]] = {
        name: _features(context, name, page[name]) for name in _FEATURE_SECTIONS
    }
    plans = context.options.get(page.get("planOptionId", ""))
    add_ons = context.options.get(page.get("addOnOptionId", ""))
    plans = plans if plans and plans.type.kind is Kind.ONE_CHOICE else None
    add_ons = add_ons if add_ons and add_ons.type is OptionType.CHECKBOX else None
    stored, listings = page.copy(), {}
    for section, option in zip(_LISTING_SECTIONS, (plans, add_ons), strict=True):
        if option:
            renamed = _renamed(context, option)
            stored[section] = {renamed.get(value, value): v for value, v in page[section].items()}
        for value, listing in stored[section].items():
            grants = dict(_grants(context, f"pricingPage.{section}.{value}", listing, declared))
            count = _input(blocks, listing.get("countVariableId"))
            if option:
                listings[option.id, value] = Listing(
                    unit=listing.get("unit"), grants=grants, count=count
                )
    return stored, Page(
        plans=plans,
        add_ons=add_ons,
        users=_input(blocks, page.get("usersVariableId")),
        declared={name: tuple(features.values()) for name, features in declared.items()},
        listings=listings,
    )


def _input(blocks: Mapping[str, Block], block_id: str | None) -> Variable | None:
    block = blocks.get(block_id or "")
    return block if isinstance(block, Variable) and block.is_input else None


def _renamed(context: Context, option: Option) -> dict[str, str]:
    """A new value that stands where one that is gone stood is that one, renamed."""
    before = context.before.options.get(option.id) if context.before else None
    if before is None or len(before.variants) != len(option.variants):
        return {}
    return {
        was: now
        for was, now in zip(before.variants, option.variants, strict=True)
        if was not in option.variants and now not in before.variants
    }


def _features(context: Context, section: str, declared: list[FeatureJson]) -> dict[str, Feature]:
    features = {}
    for index, feature in enumerate(declared):
        name, value_type = feature["name"], ValueType(feature["valueType"])
        if name in features:
            context.refuse(
                f"pricingPage.{section}[{index}].name", f"{quoted(name)} is there twice."
            )
        default = feature.get("defaultValue")
        features[name] = Feature(
            name=name,
            label=feature.get("label") or name,
            description=feature.get("description"),
            value_type=value_type,
            default=None if default is None else _value(default, value_type),
            unit=feature.get("unit"),
            tag=feature.get("tag"),
            is_shown=feature.get("details", {}).get("render", "").upper() != "DISABLED",
        )
    return features


def _grants(
    context: Context, path: str, listing: ListingJson, declared: Mapping[str, Mapping[str, Feature]]
) -> Iterator[tuple[str, dict[str, FeatureValue]]]:
    for section in _GRANT_SECTIONS:
        declared_in = GRANTS[section]
        features, values = declared[declared_in], {}
        for name, value in listing.get(section, {}).items():
            if name in features:
                values[name] = _value(value, features[name].value_type)
            else:
                message = f"{quoted(name)} is not among the page's {declared_in}."
                context.refuse(f"{path}.{section}.{name}", message, "unknown-name")
        if values:
            yield section, values


def _value(stored: FeatureValueJson, value_type: ValueType) -> FeatureValue:
    """Stored JSON gives whole numbers back as ints, and the builder sends numbers as text."""
    if isinstance(stored, str) and value_type is ValueType.NUMERIC:
        with suppress(NumberError):
            return read_number(stored)
    return copy(stored) if isinstance(stored, bool | str | list) else Decimal(stored)


def read_presets(context: Context) -> tuple[list[PresetJson], tuple[Preset, ...]]:
    """Every preset's stored form, and the compiled presets whose choices are all still there."""
    stored: list[PresetJson] = []
    presets = []
    names: set[str] = set()
    for index, preset in enumerate(context.document.get("presets", ())):
        name, path = preset["name"], f"presets[{index}]"
        if name in names:
            context.refuse(f"{path}.name", f"Two presets are called {quoted(name)}.")
        names.add(name)
        selections, choices = {kind: {**sent} for kind, sent in preset["selections"].items()}, {}
        for kind, by_option in selections.items():
            for key, sent in by_option.items():
                at = f"{path}.selections.{kind}.{key}"
                by_option[key], choices[key] = _choice(context, at, TYPES_BY_MAP[kind], key, sent)
        stored.append({**preset, "selections": selections})
        offered = {key: choice for key, choice in choices.items() if choice is not None}
        if len(offered) == len(choices):
            presets.append(Preset(name=name, label=preset.get("label") or name, choices=offered))
    return stored, tuple(presets)


def _choice(
    context: Context, path: str, sent_as: OptionType, option_id: str, sent: object
) -> tuple[object, Choice | None]:
    """What a preset selects in one option: its stored form, and the choice if it is offered."""
    try:
        choice = read_choice(sent_as, sent)
    except ValueError as error:
        context.refuse(path, str(error))
        return sent, None
    option = context.options.get(option_id)
    if option is None or option.type.kind is not sent_as.kind:
        return sent, None
    renamed = _renamed(context, option)
    current = option.as_sent({renamed.get(value, value): count for value, count in choice.items()})
    stored = current if option.type is sent_as else sent
    try:
        return stored, option.read(current)
    except RefusedError:
        return stored, None
