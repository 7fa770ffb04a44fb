"""What a file is read for: a table's key columns, and the other things that a row can hold."""

from dataclasses import dataclass

from cpq.exact_json import Json
from cpq.exchange.sheets.cells import Cell
from cpq.exchange.sheets.keys import ChoiceKey, Fit, Key, choice_key, fit, size_key
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.model.model import Model


@dataclass(frozen=True, slots=True)
class Extra:
    """A note, another number, or a billing period's own price."""

    kind: str
    id: str
    names: tuple[str, ...]


@dataclass(eq=False)
class Target:
    model: Model
    keys: list[Key]
    extras: list[Extra]
    price_id: str | None = None
    price_name: str = "Price"
    price_heading: str | None = None
    """The file's heading over its prices, once that is settled."""
    labels: frozenset[str] = frozenset()
    """The words that the table already uses for a price on request."""

    def named_by(self, cell: Cell | None, least: Fit = Fit.SYNONYM) -> Key | None:
        """The one key that a heading names best."""
        fits = {key: fit(cell, key.names) for key in self.keys} if isinstance(cell, str) else {}
        best = [key for key, level in fits.items() if level == max(*fits.values(), least)]
        return best[0] if len(best) == 1 else None

    def offering(self, cell: Cell | None) -> list[ChoiceKey]:
        return [key for key in self.keys if isinstance(key, ChoiceKey) and key.recognises(cell)]


def period_extras(model: Model) -> list[Extra]:
    periods = model.settings.billing_periods.values()
    return [Extra("period", p.key, (p.label, p.key)) for p in periods if p.factor == 1]


def target_of(model: Model, stored: Json) -> Target:
    table = model.tables[stored["id"]]
    columns = stored["tableColumns"]
    price: Json = next((column for column in reversed(columns) if column["type"] == "number"), {})
    rows = [row for grid in table.index.grids.values() for row in grid.rows.values()]
    return Target(
        model=model,
        keys=[_key(model, table, c) for c in columns if c["type"].endswith("-ref")],
        extras=[
            Extra(column["type"], column["id"], (column.get("label") or column["id"],))
            for column in columns
            if column["type"] in ("text", "number") and column is not price
        ]
        + period_extras(model),
        price_id=price.get("id"),
        price_name=price.get("label") or "Price",
        labels=frozenset(row.price for row in rows if isinstance(row.price, str)),
    )


def _key(model: Model, table: PriceTable, column: Json) -> Key:
    names = [column["label"]] if column.get("label", "").strip() else []
    for choice in table.option_columns:
        if choice.id == column["id"]:
            key = choice_key(choice.id, choice.option, *names) if choice.option else None
            labels = {cell: cell for cell in sorted(choice.cells)} | (key.labels if key else {})
            return ChoiceKey(
                choice.id, key.names if key else (choice.label,), choice.option, labels
            )
    index, size = next((n, c) for n, c in enumerate(table.variable_columns) if c.id == column["id"])
    variable = model.variables_by_id[size.variable_id]
    sized = size_key(size.id, variable, *names)
    sized.match = size.match
    sized.breaks = frozenset(b for grid in table.index.grids.values() for b in grid.breaks[index])
    return sized
