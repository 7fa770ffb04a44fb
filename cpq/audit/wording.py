"""Describes configurations and amounts in a merchant's words, for the audit's messages."""

from collections.abc import Container, Iterator, Mapping
from decimal import Decimal
from itertools import accumulate

from cpq.audit.space.outline import is_set_by_shoppers
from cpq.errors import counted, listed, quoted
from cpq.formula.program import Program
from cpq.formula.tokens import TokenType
from cpq.formula.tree import Node
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.table_index import Row
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.configuration import Configuration
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option, OptionType
from cpq.pricing.money.amounts import round_to_places
from cpq.pricing.money.formatting import money_format

_LONGEST_TEXT = 16
_LONGEST_PART = 80


def money(model: Model, amount: Decimal) -> str:
    settings = model.settings
    show = money_format(settings.locale, settings.currency, settings.decimal_places)
    return show(round_to_places(amount, settings.decimal_places))


def choice_in_words(option: Option, choice: Mapping[str, int]) -> Iterator[str]:
    for value, count in choice.items():
        if option.type is OptionType.MODULAR:
            yield f"{count} × {option.label(value)}"
        elif option.type is OptionType.CHECKBOX:
            yield option.label(value)
        elif option.type is OptionType.TEXT_INPUT and len(value) > _LONGEST_TEXT:
            yield f"{option.name} of {counted(len(value), 'character')}"
        else:
            yield f"{option.name} {quoted(option.label(value))}"


def in_words(configuration: Configuration, block_ids: Container[str] | None = None) -> list[str]:
    """Describe what is chosen and set, or the part of it that is in these blocks."""
    model, values, words = configuration.model, configuration.values, list[str]()
    subjects: list[Option | Variable] = [*model.options.values()]
    for subject in subjects + [each for each in model.variables if is_set_by_shoppers(each)]:
        is_shown = subject.id in values and subject.id not in configuration.hidden
        if is_shown and (block_ids is None or subject.id in block_ids):
            if isinstance(subject, Option):
                words += choice_in_words(subject, values[subject.id])
            else:
                words.append(value_in_words(subject, values[subject.id]))
    period = configuration.request.period
    if period and period.key != next(iter(model.settings.billing_periods)):
        words.append(f"billing period {quoted(period.label)}")
    return words


def value_in_words(variable: Variable, value: Decimal) -> str:
    shown = variable.show(value)
    return f"{variable.name} {shown if variable.choices is None else quoted(shown)}"


def row_in_words(table: PriceTable, row: Row, values: Evaluation) -> str:
    return listed(key for key in table.keys_of(row, values) if not key.startswith("any "))


def formula_part(model: Model, program: Program, node: Node) -> str:
    """Quote a part of a formula as it is written, and say where it stands."""
    part = " ".join(_as_written(program, node).split())
    if len(part) > _LONGEST_PART:
        part = f"{part[:_LONGEST_PART]}…"
    if program is model.formula.program:
        return f"{part} in the price formula"
    owners = (v.name for v in model.variables if v.formula and v.formula.program is program)
    owner = next(owners, None)
    return f"{part} in {quoted(owner) if owner else 'a formula'}"


def _as_written(program: Program, node: Node) -> str:
    tokens, indexes = program.tokens, [below.index for below in node.walk()]
    first, last = min(indexes), max(indexes)
    # Brackets are not in the tree, so those at either end are counted back in.
    brackets = [t.value for t in tokens[first : last + 1] if t.type is TokenType.PAREN]
    depths = list(accumulate((1 if each == "(" else -1 for each in brackets), initial=0))
    start, after = first + min(depths), last + 1 + depths[-1] - min(depths)
    end = tokens[after].position if after < len(tokens) else None
    return program.text[tokens[start].position : end]
