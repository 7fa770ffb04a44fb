"""Formulas whose results were published by others. The data is kept outside the project."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from cpq import Formula

SOURCE = Path(__file__).parents[3] / "shared" / "data" / "formula-cases.json"
CASES = json.loads(SOURCE.read_text("utf-8")) if SOURCE.exists() else []


@pytest.mark.skipif(not CASES, reason="../shared/data/formula-cases.json is not there")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["formula"][:40])
def test_a_published_formula_gives_its_published_result(case):
    variables = {name: Decimal(value) for name, value in case["variables"].items()}
    assert Formula(case["formula"]).evaluate(variables) == Decimal(case["expected"])
