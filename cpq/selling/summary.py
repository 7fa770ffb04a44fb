"""Puts a configuration into words for a cart or a quote, less what is private or hidden."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, TypedDict

from babel import Locale
from babel.numbers import format_decimal

from cpq.pricing.blocks.variable import Variable, VariableType
from cpq.pricing.configuration import ConfigurationJson
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS, Option, OptionType
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES, round_to_places
from cpq.pricing.result import Price
from cpq.selling.words import words_in


class Choice(TypedDict):
    """One option or variable and its value, in words."""

    name: str
    value: str


def summary(model: Model, price: Price, locale: Locale) -> list[Choice]:
    """The options, the variables and the billing period that were priced."""
    pairs = [*_options(model, price.configuration), *_variables(model, price, locale)]
    if price.billing:
        pairs.append((words_in(locale)["billing"], price.billing.period.label))
    return [{"name": name, "value": value} for name, value in pairs if value]


def in_one_line(lines: list[Choice]) -> str:
    return "; ".join(f"{line['name']}: {line['value']}" for line in lines)


def number_in(locale: Locale, number: Decimal | int) -> str:
    rounded = round_to_places(Decimal(number), MAX_DECIMAL_PLACES)
    if rounded.adjusted() > 15:  # beyond the digits that Babel works with
        return f"{rounded:f}".rstrip("0").rstrip(".")
    return format_decimal(rounded, locale=locale, decimal_quantization=False, group_separator=False)


def _options(model: Model, configuration: ConfigurationJson) -> Iterator[tuple[str, str]]:
    for option in model.options.values():
        if chosen := configuration["selections"][SELECTION_MAPS[option.type]].get(option.id):
            yield option.name, _choice(option, chosen)


def _choice(option: Option, chosen: Any) -> str:
    if option.type is OptionType.MODULAR:
        return ", ".join(f"{count} × {option.label(value)}" for value, count in chosen.items())
    return ", ".join(map(option.label, chosen if option.type is OptionType.CHECKBOX else [chosen]))


def _variables(model: Model, price: Price, locale: Locale) -> Iterator[tuple[str, str]]:
    hidden = {one["blockId"] for one in price.availability["hidden"] if not one["values"]}
    values = price.configuration["variables"]
    for variable in model.variables:
        is_shown = variable.id not in hidden and variable.id not in model.plan.secret_ids
        if variable.enabled and is_shown and variable.key in values:
            yield variable.name, _value(variable, values[variable.key], locale)


def _value(variable: Variable, value: Decimal, locale: Locale) -> str:
    if variable.type is VariableType.BOOLEAN:
        return words_in(locale)["yes"] if value else ""
    if variable.choices:
        return variable.show(value)
    return f"{number_in(locale, value)} {variable.unit or ''}".strip()
