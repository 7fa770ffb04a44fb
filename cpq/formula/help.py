"""Describes the language for editors, from the tables that the engine itself runs on."""

from typing import Any

from cpq.formula.functions import FUNCTIONS
from cpq.formula.operations import Form, Operation
from cpq.formula.operators import OPERATORS
from cpq.formula.standalone import Formula


def syntax() -> dict[str, Any]:
    return {
        "operators": [{**_entry(one), "operands": one.operands} for one in OPERATORS],
        "functions": [
            {**_entry(one), "signature": one.signature, "slots": one.slots}
            for name, one in FUNCTIONS.items()
            # The price formula cannot name price codes, so its palette has no use for theirs.
            if name == one.name and one.form is not Form.CANDIDATES
        ],
    }


def _entry(operation: Operation) -> dict[str, Any]:
    example = Formula(operation.example)
    return {
        "name": operation.name,
        "summary": operation.summary,
        "example": operation.example,
        "result": None if example.names else example.evaluate(),
    }
