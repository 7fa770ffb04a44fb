"""Builds the price tables of imported plans and add-ons, and their terms of the formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from cpq.document.blocks.price_table import PriceTableJson
from cpq.document.readers.table_rows import TableRowJson
from cpq.document.schemas.options import OptionJson
from cpq.exchange.pricing2yaml.context import ImportContext
from cpq.exchange.pricing2yaml.names import PLAN, USERS, is_per_user, title
from cpq.exchange.pricing2yaml.offers import Offer, amount_of
from cpq.exchange.pricing2yaml.prices import Expression
from cpq.pricing.blocks.price_table import NoMatch


@dataclass(slots=True)
class Table:
    """Offers whose prices are multiplied by the same variables."""

    factors: tuple[str, ...]
    offers: list[Offer] = field(default_factory=list)


def price_tables(
    context: ImportContext,
    option: OptionJson,
    offers: Sequence[Offer],
    count_keys: Mapping[str, str],
    periods: Sequence[str],
) -> list[tuple[PriceTableJson, list[dict[str, str]]]]:
    """Each table, with the tokens that add it to the formula."""
    tables = _grouped(offers, count_keys)
    noun = "Plan" if option["id"] == PLAN else "Add-on"
    blocks = []
    for table in tables:
        name, block_id = f"{noun} prices", f"{option['id']}_prices"
        if count_key := count_keys.get(table.offers[0].name):
            name, block_id = f"{title(table.offers[0].name)[:150]} price", f"{count_key}_price"
        elif USERS in table.factors:
            name, block_id = f"{name} per user", f"{block_id}_per_user"
        block: PriceTableJson = {
            "id": block_id,
            "type": "price-table",
            "name": name,
            "enabled": True,
            "tableColumns": [
                {
                    "id": "choice",
                    "label": noun,
                    "type": "option-ref",
                    "optionBlockId": option["id"],
                },
                {"id": "price", "label": "Price", "type": "number"},
            ],
            "tableRows": [_row(context, offer, periods) for offer in table.offers],
            "tableNoMatch": (NoMatch.ZERO if len(tables) > 1 else NoMatch.ERROR).value,
        }
        term = [{"type": "operator", "value": "+"}, {"type": "block", "blockId": block_id}]
        for key in table.factors:  # these variables have their keys as their ids
            term += [{"type": "operator", "value": "*"}, {"type": "block", "blockId": key}]
        blocks.append((block, term))
    return blocks


def _grouped(offers: Sequence[Offer], count_keys: Mapping[str, str]) -> list[Table]:
    def factors_of(offer: Offer) -> tuple[str, ...]:
        users = [USERS] if is_per_user(offer.unit) else []
        return (*users, *filter(None, [count_keys.get(offer.name)]))

    # A label or a 0 with no unit fits anywhere, and is not worth a table of its own.
    loose = {o.name for o in offers if not (o.unit or _has_amount(o) or o.name in count_keys)}
    firm = (factors_of(o) for o in offers if o.name not in loose and o.name not in count_keys)
    usual = next(firm, ())
    tables: dict[tuple[str, ...], Table] = {}
    for offer in offers:
        factors = usual if offer.name in loose else factors_of(offer)
        tables.setdefault(factors, Table(factors)).offers.append(offer)
    return sorted(tables.values(), key=lambda table: table.offers[0].name in count_keys)


def _has_amount(offer: Offer) -> bool:
    prices = [offer.price, *offer.period_prices.values()]
    return any(isinstance(price, Expression) or amount_of(price) for price in prices)


def _row(context: ImportContext, offer: Offer, periods: Sequence[str]) -> TableRowJson:
    prices = {key: offer.period_prices.get(key, offer.price) for key in periods}
    # A row's own prices for periods are numbers, so a label in any period becomes its usual price.
    usual = next((price for price in prices.values() if isinstance(price, str)), offer.price)
    row: TableRowJson = {"cells": {"choice": offer.name}}
    if isinstance(usual, Decimal):
        row["cells"]["price"] = usual
    elif isinstance(usual, Expression):
        row["priceFormula"] = usual.text
    else:
        row["priceLabel"] = usual
    own = {key: p for key, p in prices.items() if p != usual and not isinstance(p, str)}
    for key, price in own.items():
        if isinstance(price, Expression):
            message = (
                f"Its {key} price is kept as {price.value}, and will not follow the variables."
            )
            context.warn("fixed-price", offer.path, message)
    if own:
        row["periodPrices"] = {
            key: p.value if isinstance(p, Expression) else p for key, p in own.items()
        }
    return row
