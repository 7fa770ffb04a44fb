"""Describes the language for editors, from the tables that the engine itself runs on."""

from decimal import Decimal

from cpq.formula.functions import FUNCTIONS
from cpq.formula.operations import Form, Operation
from cpq.formula.operators import OPERATORS
from cpq.formula.standalone import Formula
from cpq.records import Record, from_attributes


class _Help(Record):
    name: str
    summary: str
    example: str
    result: Decimal | None


class OperatorHelp(_Help):
    operands: int


class FunctionHelp(_Help):
    signature: str
    slots: tuple[str, ...]


class Syntax(Record):
    operators: list[OperatorHelp]
    functions: list[FunctionHelp]


def syntax() -> Syntax:
    return Syntax(
        [from_attributes(OperatorHelp, one, result=_result(one)) for one in OPERATORS],
        [
            from_attributes(FunctionHelp, one, result=_result(one))
            for name, one in FUNCTIONS.items()
            # The price formula cannot name price codes, so its palette has no use for theirs.
            if name == one.name and one.form is not Form.CANDIDATES
        ],
    )


def _result(operation: Operation) -> Decimal | None:
    example = Formula(operation.example)
    return None if example.names else example.evaluate()
