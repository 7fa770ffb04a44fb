"""The table of functions. The parser, the compiler and the help all read it."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP

from cpq.formula import arithmetic
from cpq.formula.numbers import WORKING
from cpq.formula.operations import Form, Operation


@dataclass(frozen=True, slots=True, kw_only=True)
class Function(Operation):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    repeats: bool = False
    """Whether the optional arguments may come any number of times, always together."""

    @property
    def signature(self) -> str:
        optional = [*self.optional, "..."] if self.repeats else [f"{n}?" for n in self.optional]
        return f"{self.name}({', '.join([*self.required, *optional])})"

    @property
    def slots(self) -> tuple[str, ...]:
        """The arguments that an editor offers to fill: one round of any that repeat."""
        is_worth_offering = self.repeats or self.form is Form.BRANCH
        return self.required + (self.optional if is_worth_offering else ())

    def accepts(self, argument_count: int) -> bool:
        extra = argument_count - len(self.required)
        if self.repeats:
            return extra >= 0 and extra % len(self.optional) == 0
        return 0 <= extra <= len(self.optional)


# fmt: off
_TABLE = (
    Function(name="IF", required=("condition", "then"), optional=("else",), form=Form.BRANCH,
             summary="One value if the condition holds, else the other, or 0 if that is left out.",
             example="IF(12 > 10, 25, 5)"),
    Function(name="AND", required=("condition",), optional=("condition",), repeats=True,
             form=Form.ALL, carries=0,
             summary="1 if every condition holds, else 0.", example="AND(2 > 1, 3 > 4)"),
    Function(name="OR", required=("condition",), optional=("condition",), repeats=True,
             form=Form.ANY, carries=0,
             summary="1 if any condition holds, else 0.", example="OR(2 > 1, 3 > 4)"),
    Function(name="NOT", required=("condition",), apply=arithmetic.logical_not, carries=0,
             summary="1 if the condition does not hold, else 0.", example="NOT(2 > 1)"),
    Function(name="MIN", required=("value",), optional=("value",), repeats=True,
             apply=arithmetic.lowest,
             summary="The smallest value. Use it to cap a price.", example="MIN(640, 500)"),
    Function(name="MAX", required=("value",), optional=("value",), repeats=True,
             apply=arithmetic.highest,
             summary="The largest value. Use it for a minimum charge.", example="MAX(32, 49)"),
    Function(name="SUM", required=("value",), optional=("value",), repeats=True,
             apply=arithmetic.total,
             summary="The values added up.", example="SUM(10, 20, 2.5)"),
    Function(name="AVG", required=("value",), optional=("value",), repeats=True,
             apply=arithmetic.average,
             summary="The average of the values, or of one price code's candidates.",
             example="AVG(90, 95)"),
    Function(name="ABS", required=("value",), apply=WORKING.abs,
             summary="The value without its sign.", example="ABS(-12)"),
    Function(name="SQRT", required=("value",), apply=arithmetic.square_root,
             summary="The square root.", example="SQRT(2.25)"),
    Function(name="POWER", required=("value", "exponent"), apply=arithmetic.power, carries=1,
             summary="The value raised to a power.", example="POWER(1.1, 2)"),
    Function(name="MOD", required=("value", "divisor"), apply=arithmetic.modulo, carries=1,
             summary="The remainder of a division, with the divisor's sign.", example="MOD(14, 4)"),
    Function(name="INT", required=("value",), apply=arithmetic.floor,
             summary="The whole number at or below the value.", example="INT(8.9)"),
    Function(name="ROUND", required=("value",), optional=("digits",),
             apply=arithmetic.to_digits(ROUND_HALF_UP), carries=1,
             summary="Rounds to so many decimals, ties away from zero. -1 rounds to tens.",
             example="ROUND(12.345, 2)"),
    Function(name="ROUNDUP", required=("value",), optional=("digits",),
             apply=arithmetic.to_digits(ROUND_UP), carries=1,
             summary="Rounds away from zero.", example="ROUNDUP(12.341, 2)"),
    Function(name="ROUNDDOWN", required=("value",), optional=("digits",),
             apply=arithmetic.to_digits(ROUND_DOWN), carries=1,
             summary="Rounds towards zero.", example="ROUNDDOWN(12.349, 2)"),
    Function(name="CEIL", required=("value",), optional=("multiple",),
             apply=arithmetic.ceiling, carries=1,
             summary="Rounds up to a whole number or a multiple. Also written CEILING.",
             example="CEIL(1230, 100)"),
    Function(name="FLOOR", required=("value",), optional=("multiple",),
             apply=arithmetic.floor, carries=1,
             summary="Rounds down to a whole number or a multiple.", example="FLOOR(1270, 100)"),
    Function(name="MROUND", required=("value", "multiple"),
             apply=arithmetic.nearest_multiple, carries=1,
             summary="Rounds to the nearest multiple.", example="MROUND(87.23, 0.05)"),
    Function(name="SEGMENT", required=("quantity", "rate"), optional=("break", "rate"),
             repeats=True, apply=arithmetic.graduated,
             summary="Graduated pricing: each slice of the quantity costs its own rate.",
             example="SEGMENT(25, 1.5, 10, 0.5)"),
    Function(name="TIER", required=("quantity", "rate"), optional=("break", "rate"),
             repeats=True, apply=arithmetic.volume,
             summary="Volume pricing: the whole quantity costs the rate of the band it falls in.",
             example="TIER(25, 1.5, 10, 0.5)"),
    Function(name="LOW", required=("code",), form=Form.CANDIDATES, carries=0,
             apply=arithmetic.lowest,
             summary="The lowest candidate of a price code.", example="LOW(pricelist)"),
    Function(name="HIGH", required=("code",), form=Form.CANDIDATES, carries=0,
             apply=arithmetic.highest,
             summary="The highest candidate of a price code.", example="HIGH(pricelist)"),
    Function(name="HAS", required=("option", "choice"),
             form=Form.OPTION, apply=arithmetic.has, carries=0,
             summary="1 if that choice is made in the option, else 0.",
             example='HAS(@Extras, "lamp")'),
    Function(name="COUNT", required=("option",), optional=("choice",),
             form=Form.OPTION, apply=arithmetic.count, carries=0,
             summary="How many are chosen in the option: in all, or of one kind.",
             example='COUNT(@Walls, "glass")'),
    Function(name="LEN", required=("text option",),
             form=Form.OPTION, apply=arithmetic.length, carries=0,
             summary="How many characters the shopper typed.", example="LEN(@Engraving)"),
)
# fmt: on

FUNCTIONS = {function.name: function for function in _TABLE}
FUNCTIONS["CEILING"] = FUNCTIONS["CEIL"]
