"""An axis is a number that shoppers set: a variable, a module's count or a text's length."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal
from itertools import cycle, islice
from typing import Any, TypeVar

from cpq.audit.space.outline import Input, Outline, is_set_by_shoppers
from cpq.errors import counted
from cpq.formula.numbers import ONE, ZERO, plain
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.explain.curve import breaks_of
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import DEFAULT_MAX_LENGTH, Option, OptionType

Item = TypeVar("Item")
Point = tuple[Decimal, ...]
"""A value on every axis."""

_FAR = Decimal(1000)


@dataclass(frozen=True, slots=True, kw_only=True)
class Axis:
    subject: Variable | Option
    module: str | None = None
    texts: Sequence[str] = ()
    """The texts that the project names. On a text's axis they are -1, -2 and so on."""
    low: Decimal | None
    high: Decimal | None
    step: Decimal
    origin: Decimal = ZERO
    """Where the steps count from."""
    base: Decimal
    """Its default or, without one, a value to start from."""
    points: Sequence[Decimal] = ()
    """Its limits, its default and both sides of every switch, in rising order."""
    far: Decimal | None = None
    """With no maximum, a value well past the last switch."""

    @property
    def input(self) -> Input:
        return self.subject.id, self.module

    @property
    def name(self) -> str:
        if isinstance(self.subject, Option) and self.module:
            return self.subject.label(self.module)
        return self.subject.name

    @property
    def variable(self) -> Variable | None:
        """Its subject, unless it is a module's count or a text's length."""
        return self.subject if isinstance(self.subject, Variable) else None

    @property
    def is_text(self) -> bool:
        return isinstance(self.subject, Option) and self.module is None

    @property
    def is_list(self) -> bool:
        """Whether its points are all the values that it has."""
        return isinstance(self.subject, Variable) and self.subject.choices is not None

    @property
    def reach(self) -> Sequence[Decimal]:
        return [*self.points, self.far] if self.far else self.points

    @property
    def span(self) -> Sequence[Decimal]:
        """A few values from end to end, with its points but without named texts."""
        return sorted(filter(self.holds, {self.snap(ZERO), *self.spread(8)}))

    def is_in_price_range(self, value: Decimal) -> bool:
        """Whether a value counts for the price range. With no maximum, only the default does."""
        if self.high is not None or value == self.base or value < 0 < len(self.texts):
            return True
        return self.module is not None and value <= 1

    def snap(self, value: Decimal) -> Decimal:
        """The largest value on the step that is not above `value`."""
        steps = ((value - self.origin) / self.step).to_integral_value(ROUND_FLOOR)
        return Decimal(plain(self.origin + steps * self.step))

    def holds(self, value: Decimal) -> bool:
        """With no minimum, nothing below zero is tried, unless the default is there."""
        low = min(self.base, ZERO) if self.low is None else self.low
        return low <= value and (self.high is None or value <= self.high)

    def around(self, mark: Decimal) -> list[Decimal]:
        at = self.snap(mark)
        beside = [at - self.step, at, at + self.step] if at == mark else [at, at + self.step]
        return [Decimal(plain(value)) for value in beside if self.holds(value)]

    def spread(self, parts: int) -> list[Decimal]:
        """Its points, with evenly spaced ones between them."""
        low, high = max(self.points[0], ZERO) if self.texts else self.points[0], self.reach[-1]
        if self.is_list or high <= low:
            return list(self.points)
        even = (self.snap(low + (high - low) * part / parts) for part in range(parts))
        return sorted({*self.reach, *even})

    def with_points(self, values: Iterable[Decimal], last_switch: Decimal = ZERO) -> "Axis":
        points = sorted({*self.points, *values})
        far = self.snap(max(_FAR, 2 * last_switch, 2 * points[-1], points[-1] + 10 * self.step))
        if self.is_text:
            far = Decimal(DEFAULT_MAX_LENGTH)
        is_open = self.high is None and far > points[-1] and far.adjusted() < 25
        return replace(self, points=points, far=far if is_open else None)

    def show(self, value: Decimal) -> str:
        """A value as people read it."""
        if self.variable:
            return self.variable.show(value)
        return counted(int(value), "character") if self.is_text else plain(value)

    def text(self, value: Decimal) -> str:
        if value < 0:
            return self.texts[-int(value) - 1]
        return "".join(islice(cycle("Sample"), int(value)))


def sent_for(axes: Sequence[Axis], point: Sequence[Decimal]) -> dict[str, Any]:
    """By block id, what a request sends for a point. A variable at its default is left out."""
    sent: dict[str, Any] = {}
    for axis, value in zip(axes, point, strict=True):
        subject = axis.subject
        if isinstance(subject, Variable):
            if value != subject.default:
                sent[subject.id] = value
        elif axis.module is None:
            sent[subject.id] = axis.text(value)
        else:
            sent.setdefault(subject.id, {}).update({axis.module: int(value)} if value else {})
    return sent


def moved(point: tuple[Item, ...], index: int, value: Item) -> tuple[Item, ...]:
    return (*point[:index], value, *point[index + 1 :])


def thinned(items: Sequence[Item], most: int) -> Sequence[Item]:
    """Evenly chosen items, with the first and the last."""
    if len(items) <= most:
        return items
    return [items[index * (len(items) - 1) // (most - 1)] for index in range(most)]


def plain_axes(outline: Outline) -> Iterator[Axis]:
    """Each axis with its limits and its default, before any switch is looked for."""
    for variable in outline.model.variables:
        if is_set_by_shoppers(variable):
            yield variable_axis(outline, variable)
    for option in outline.model.options.values():
        if option.type is OptionType.MODULAR:
            yield from _of_modules(outline, option)
        elif option.type is OptionType.TEXT_INPUT:
            yield _of_text(outline, option)


def variable_axis(outline: Outline, variable: Variable) -> Axis:
    low, high = variable.minimum, variable.maximum
    if variable.choices is not None:
        values = sorted(variable.choices)
        base = variable.fallback(())
        return Axis(
            subject=variable, low=values[0], high=values[-1], step=ONE, base=base, points=values
        )
    high = None if high is None else variable.on_step(high)
    start = variable.on_step(ONE) or variable.step or ONE
    base = next(v for v in (variable.default, low, min(start, high or start)) if v is not None)
    axis = Axis(
        subject=variable,
        low=low,
        high=high,
        step=variable.step or _fine_step(outline.model, variable),
        origin=(low or ZERO) if variable.step else ZERO,
        base=base,
        points=[base],
    )
    limits = [limit for limit in (low, high) if limit is not None]
    return axis.with_points(limits) if variable.id in outline.read_ids else axis


def _fine_step(model: Model, variable: Variable) -> Decimal:
    """Choose a step for a variable that has none: a digit finer than any number written."""
    written = {variable.minimum, variable.maximum, variable.default, *breaks_of(model, variable)}
    decimals = max((len(plain(n).partition(".")[2]) for n in written if n is not None), default=0)
    return ONE.scaleb(-min(max(decimals + 1, 2), 20))


def _of_modules(outline: Outline, option: Option) -> Iterator[Axis]:
    default = option.default or {}
    if option.required and not default:
        default = dict.fromkeys(list(option.variants)[:1], 1)
    for value, variant in option.variants.items():
        high = None if variant.max_count is None else Decimal(variant.max_count)
        base = Decimal(default.get(value, 0))
        axis = Axis(subject=option, module=value, low=ZERO, high=high, step=ONE, base=base)
        every = (breaks for block in outline.other_blocks for breaks in block.breaks or ())
        counts = {n for b in every if (b.input_id, b.module) == axis.input for n in b.values}
        beside = [at for count in counts for at in axis.around(count)]
        yield axis.with_points([ZERO, ONE, base, high or ONE, *beside])


def _of_text(outline: Outline, option: Option) -> Axis:
    named = {text for option_id, text in outline.tests if option_id == option.id and text}
    for table in outline.tables:
        named.update(*(column.cells for column in table.option_columns if column.option is option))
    texts = sorted(named | set(option.default or ()))
    low = ONE if option.required else ZERO
    base = Decimal(-1 - texts.index("".join(option.default))) if option.default else low
    high = None if option.max_length == DEFAULT_MAX_LENGTH else Decimal(option.max_length)
    axis = Axis(subject=option, texts=texts, low=low, high=high, step=ONE, base=base, points=[base])
    if option.id not in outline.read_ids:
        return axis
    return axis.with_points([*map(Decimal, range(-len(texts), 0)), low, ONE, high or ONE])
