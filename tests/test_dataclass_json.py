"""A dataclass's JSON and its schema both come from its fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from cpq import Amounts
from cpq.dataclass_json import OMITTED_IF_EMPTY, fields_to_json, json_type_of
from cpq.pricing.money.tax import TaxMode
from cpq.web.routing.reply_schemas import reply_schemas


@dataclass
class Line:
    amounts_due: Amounts | None
    note: Annotated[str | None, OMITTED_IF_EMPTY] = None


@dataclass
class Order:
    tax_mode: TaxMode
    lines: Sequence[Line]


def test_parts_become_plain_values_under_camel_case_names():
    due = Amounts(Decimal("10.00"), Decimal("1.90"), Decimal("11.90"))
    json = fields_to_json(Order(TaxMode.INCLUSIVE, (Line(due), Line(None, "On request"))))
    assert json == {
        "taxMode": "inclusive",
        "lines": [
            {"amountsDue": {"net": "10.00", "tax": "1.90", "gross": "11.90"}},
            {"amountsDue": None, "note": "On request"},
        ],
    }
    assert type(json["taxMode"]) is str


def test_the_schema_describes_that_json():
    schemas = reply_schemas({"OrderReply": json_type_of(Order, frozenset(["taxMode"]))}, [])
    assert schemas["OrderReply"]["required"] == ["success", "lines"]
    assert schemas["Line"]["required"] == ["amountsDue"]
    assert schemas["Line"]["properties"]["note"] == {"type": "string"}
    assert schemas["Amounts"]["properties"]["net"] == {"type": "string"}
