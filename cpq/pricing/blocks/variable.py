"""The variable: a number, such as a size or a quantity, that is sent or computed."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from enum import StrEnum
from typing import Unpack

from cpq.errors import Facts, Fault, listed
from cpq.formula.arithmetic import truth
from cpq.formula.numbers import ZERO, NumberError, as_result, drop_guard_digits, plain, read_number
from cpq.pricing.blocks.block import Block
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.outcomes import RefusedError


class VariableType(StrEnum):
    NUMBER = "number"
    BOOLEAN = "boolean"
    SELECT = "select"


@dataclass(frozen=True, slots=True, kw_only=True)
class Variable(Block):
    """A number that is sent, or computed from others. The configuration gives it its value."""

    is_amount = False

    key: str
    former_keys: tuple[str, ...] = ()
    type: VariableType = VariableType.NUMBER
    description: str | None = None
    default: Decimal | None = None
    hidden_value: Decimal | None = None
    minimum: Decimal | None = None
    maximum: Decimal | None = None
    step: Decimal | None = None
    unit: str | None = None
    choices: Mapping[Decimal, str] | None = None
    """The labels of the only values that a select or a boolean can have."""
    formula: PlacedFormula | None = None

    @property
    def reads(self) -> tuple[str, ...]:
        return self.formula.program.reads if self.formula else ()

    @property
    def formulas(self) -> tuple[PlacedFormula, ...]:
        return (self.formula,) if self.formula else ()

    @property
    def is_input(self) -> bool:
        return self.enabled and not self.formula

    @property
    def path(self) -> str:
        return f"variables.{self.key}"

    def fault(self, code: str, message: str, **facts: Unpack[Facts]) -> Fault:
        return Fault(code, self.path, message, {"blockId": self.id, **facts})

    def show(self, value: Decimal) -> str:
        """The value as people read it: its label, or the number with its unit."""
        if self.choices and value in self.choices:
            return self.choices[value]
        return f"{plain(value)} {self.unit}" if self.unit else plain(value)

    def read(self, sent: object) -> Decimal:
        """The number that was sent, whether or not it is an allowed one."""
        if self.type is VariableType.BOOLEAN and sent in (True, False, "true", "false"):
            return truth(sent in (True, "true"))
        try:
            return read_number(sent)
        except NumberError as error:
            reason = "Expected true or false." if self.type is VariableType.BOOLEAN else error
            raise RefusedError(self.fault("invalid-value", f"{self.name}: {reason}")) from None

    def check(self, value: Decimal) -> Fault | None:
        """Why the value is not allowed, if it is not."""
        if self.choices is not None:
            if value in self.choices:
                return None
            offer = listed(map(plain, self.choices), "or")
            if self.type is VariableType.BOOLEAN:
                offer = "true or false"
            return self.fault("not-offered", f"{self.name} must be {offer}, not {plain(value)}.")
        value = drop_guard_digits(value)
        if self.minimum is not None and value < self.minimum:
            return self._outside(value, "minimum", self.minimum)
        if self.maximum is not None and value > self.maximum:
            return self._outside(value, "maximum", self.on_step(self.maximum))
        lower = self.on_step(value)
        if self.step is None or lower == value:
            return None
        nearest = [lower, lower + self.step]
        if self.maximum is not None and nearest[1] > self.maximum:
            nearest.pop()
        message = (
            f"{self.name} comes in steps of {self.show(self.step)}, so {self.show(value)} is not "
            f"possible.{self.advice('off-step', nearest)}"
        )
        return self.fault("off-step", message, nearest=[as_result(n) for n in nearest])

    def advice(self, code: str, sizes: Sequence[Decimal]) -> str:
        """The sentence that ends a fault's message with what to choose instead."""
        offer = listed(map(self.show, sizes), "or")
        return (
            f" Choose {offer}." if code == "off-step" else f" The nearest {self.name} is {offer}."
        )

    def _outside(self, value: Decimal, bound: str, limit: Decimal) -> Fault:
        side = "at least" if bound == "minimum" else "at most"
        message = f"{self.name} must be {side} {self.show(limit)}, not {self.show(value)}."
        nearest = as_result(limit)
        missed = Facts(minimum=nearest) if bound == "minimum" else Facts(maximum=nearest)
        return self.fault("out-of-range", message, **Facts(nearest=[nearest]) | missed)

    def on_step(self, value: Decimal) -> Decimal:
        """The largest value on the step that is not above `value`."""
        if self.step is None:
            return value
        start = self.minimum or ZERO
        return start + ((value - start) / self.step).to_integral_value(ROUND_FLOOR) * self.step

    def fallback(self, unavailable: Container[object]) -> Decimal:
        """Its value when nothing usable was sent."""
        for value in (self.default, *(self.choices or ())):
            if value is not None and value not in unavailable:
                return value
        raise RefusedError(self.fault("required", f"{self.name} needs a value."))

    def as_sent(self, value: Decimal) -> Decimal | bool:
        """The value in the shape that a request gives it."""
        return bool(value) if self.type is VariableType.BOOLEAN else as_result(value)
