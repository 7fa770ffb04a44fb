"""The records of a pricing page's cards, one for each plan and add-on."""

from typing import Annotated, Any, Literal

from msgspec import Meta

from cpq.records import Record, any_of, named

_CELL = "Whether it is included, or how much."
_TRUE_OR_TEXT = [{"type": "boolean", "const": True}, {"type": "string"}]

Cell = Annotated[bool | str, Meta(description=_CELL)]
Grants = dict[str, Annotated[Any, any_of("boolean", "number", "string", "array", "null")]]
Features = Annotated[
    Grants, Meta(description="A plan has every feature's value; an add-on only those that it sets.")
]
UsageLimits = Annotated[Grants, Meta(description='A limit is a number or "unlimited".')]
MoreHighlights = Annotated[int, Meta(description="How many more.")]


@named("ListPrice")
class PublicPrice(Record):
    billing_period: str | None
    price_status: Literal["priced", "on-request", "unavailable"]
    amount: Annotated[str | None, Meta(description="For one month, user and piece.")]
    formatted: Annotated[str | None, Meta(description="In the query's `locale`.")]
    per: Annotated[list[str], Meta(examples=[["user", "month"]])]


class Highlight(Record):
    label: str
    value: Annotated[Any, Meta(description=_CELL, extra_json_schema={"anyOf": _TRUE_OR_TEXT})]


class Card(Record):
    value: str
    label: str
    description: str | None
    unit: str | None
    prices: list[PublicPrice]


class PublicPlan(Card):
    features: Features
    usage_limits: UsageLimits
    builds_on: Annotated[str | None, Meta(description="The plan that it has all of.")] = None
    highlights: tuple[Highlight, ...] = ()
    more_highlights: MoreHighlights = 0


class PublicAddOn(Card):
    count_variable_key: str | None
    available_for: list[str]
    depends_on: list[str]
    excludes: list[str]
    features: Features
    usage_limits: UsageLimits
    usage_limits_extensions: Annotated[Grants, Meta(description="What each piece adds to a limit.")]
    highlights: tuple[Highlight, ...] = ()
    more_highlights: MoreHighlights = 0
