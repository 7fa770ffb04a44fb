import json
from decimal import Decimal
from importlib.resources import files

import pytest

from cpq.units import converted, unit_named


@pytest.mark.parametrize(
    ("size", "source", "target", "expected"),
    [
        ("1.2", "Metres", "mm", "1200"),
        ("3", "feet", "yds", "1"),
        ("1760", "yd", "mile", "1"),
        ("144", "sq. in.", "sq ft", "1"),
        ("9", "ft2", "yd²", "1"),
        ("16", "oz", "lbs", "1"),
        ("1", "m³", "litros", "1000"),
        ("1", "mm", "in", "0.03937"),
    ],
)
def test_conversions(size, source, target, expected):
    units = (unit_named(name, rare_too=True) for name in (source, target))
    assert str(converted(Decimal(size), *units)) == expected


def test_a_rare_spelling_is_a_unit_only_where_one_is_expected():
    assert unit_named("min") is None
    assert unit_named("min", rare_too=True).symbol == "min"


def test_no_spelling_stands_for_two_units():
    tiers = json.loads(files("cpq").joinpath("units.json").read_bytes()).values()
    entries = [entry for tier in tiers for sizes in tier.values() for entry in sizes]
    spellings = " ".join(entries).casefold().split()
    assert len(set(spellings)) == len(spellings)
