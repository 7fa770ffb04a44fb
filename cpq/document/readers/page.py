"""The pricing page and the presets.

What they say of an option, a value or a variable that is gone is passed over, never refused, so
that they stand in the way of no edit. It stays in the document, for an undo to find.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from cpq.document.fields import Json
from cpq.document.readers.context import Context
from cpq.errors import quoted
from cpq.formula.numbers import NumberError, read_number
from cpq.formula.scope import Kind
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.evaluation import Block
from cpq.pricing.model.options import SELECTION_MAPS, Choice, Option, OptionType, read_choice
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

_TYPES = {name: option_type for option_type, name in SELECTION_MAPS.items()}


def read_page(context: Context, blocks: Mapping[str, Block]) -> Page | None:
    page = context.document.get("pricingPage")
    if page is None:
        return None
    declared = {name: _features(context, page, name) for name in ("features", "usageLimits")}
    plans, add_ons = (context.options.get(page.get(k)) for k in ("planOptionId", "addOnOptionId"))
    plans = plans if plans and plans.type.kind is Kind.ONE_CHOICE else None
    add_ons = add_ons if add_ons and add_ons.type is OptionType.CHECKBOX else None
    listings = {}
    for section, option in (("plans", plans), ("addOns", add_ons)):
        if option:
            renamed = _renamed(context, option)
            page[section] = {renamed.get(value, value): v for value, v in page[section].items()}
        for value, listing in page[section].items():
            grants = dict(_grants(context, f"pricingPage.{section}.{value}", listing, declared))
            count = _input(blocks, listing.get("countVariableId"))
            if option:
                listings[option.id, value] = Listing(
                    unit=listing.get("unit"), grants=grants, count=count
                )
    return Page(
        plans=plans,
        add_ons=add_ons,
        users=_input(blocks, page.get("usersVariableId")),
        declared={name: tuple(features.values()) for name, features in declared.items()},
        listings=listings,
    )


def _input(blocks: Mapping[str, Block], block_id: str | None) -> Variable | None:
    block = blocks.get(block_id or "")
    return block if isinstance(block, Variable) and block.enabled and not block.formula else None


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


def _features(context: Context, page: Json, section: str) -> dict[str, Feature]:
    features = {}
    for index, feature in enumerate(page[section]):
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
    context: Context, path: str, listing: Json, declared: Mapping[str, Mapping[str, Feature]]
) -> Iterator[tuple[str, dict[str, FeatureValue]]]:
    for section, declared_in in GRANTS.items():
        features, values = declared[declared_in], {}
        for name, value in listing.get(section, {}).items():
            if name in features:
                values[name] = _value(value, features[name].value_type)
            else:
                message = f"{quoted(name)} is not among the page's {declared_in}."
                context.refuse(f"{path}.{section}.{name}", message, "unknown-name")
        if values:
            yield section, values


def _value(stored: Any, value_type: ValueType) -> FeatureValue:
    """Stored JSON gives whole numbers back as ints, and the builder sends numbers as text."""
    if isinstance(stored, str) and value_type is ValueType.NUMERIC:
        with suppress(NumberError):
            return read_number(stored)
    value: FeatureValue = Decimal(stored) if type(stored) is int else stored
    return value


def read_presets(context: Context) -> tuple[Preset, ...]:
    """Those whose choices are all still there."""
    presets = []
    names: set[str] = set()
    for index, preset in enumerate(context.document.get("presets", ())):
        name, path = preset["name"], f"presets[{index}]"
        if name in names:
            context.refuse(f"{path}.name", f"Two presets are called {quoted(name)}.")
        names.add(name)
        choices = {
            option_id: _choice(context, f"{path}.selections.{kind}", kind, selections, option_id)
            for kind, selections in preset["selections"].items()
            for option_id in selections
        }
        offered = {key: choice for key, choice in choices.items() if choice is not None}
        if len(offered) == len(choices):
            presets.append(Preset(name=name, label=preset.get("label") or name, choices=offered))
    return tuple(presets)


def _choice(
    context: Context, path: str, kind: str, selections: Json, option_id: str
) -> Choice | None:
    try:
        choice = read_choice(_TYPES[kind], selections[option_id])
    except ValueError as error:
        context.refuse(f"{path}.{option_id}", str(error))
        return None
    option = context.options.get(option_id)
    if option is None or option.type.kind is not _TYPES[kind].kind:
        return None
    renamed = _renamed(context, option)
    sent = option.as_sent({renamed.get(value, value): count for value, count in choice.items()})
    if option.type is _TYPES[kind]:
        selections[option_id] = sent
    try:
        return option.read(sent)
    except RefusedError:
        return None
