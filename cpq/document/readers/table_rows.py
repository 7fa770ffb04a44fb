"""Checks a price table's rows, and gives them in their stored form and compiled."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import count
from typing import TYPE_CHECKING, NamedTuple, TypedDict

from cpq.document import fields
from cpq.document.fields import ID_RULE, FormulaJson, NumberJson, RecordSchema, about, is_id
from cpq.document.readers.context import Context, as_tokens, is_blank
from cpq.document.row_chunks import Chunk, ChunkedRows, columns_of
from cpq.errors import Fault, did_you_mean, listed, quoted
from cpq.exact_json import Json
from cpq.formula.numbers import read_number
from cpq.formula.program import Program
from cpq.pricing.blocks.table_index import DuplicateRowError, IndexBuilder, Row, TableIndex
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.options import read_value

if TYPE_CHECKING:
    from cpq.document.blocks.price_table import PriceTableJson

MAX_ROWS = 200_000


class TableRowJson(TypedDict, total=False):
    id: str
    cells: dict[str, str | NumberJson | None]
    priceAdjustment: NumberJson
    priceFormula: FormulaJson
    priceLabel: str
    unavailable: bool
    periodPrices: dict[str, NumberJson]


class TableRowSchema(RecordSchema[TableRowJson]):
    id = fields.Id()
    cells = fields.MapOf(metadata=about("By column id."))
    priceAdjustment = fields.Number()
    priceFormula = fields.FormulaSource()
    priceLabel = fields.Text()
    unavailable = fields.Flag()
    periodPrices = fields.MapOf(values=fields.Number(), metadata=about("By billing period's key."))


_FIELDS = frozenset(TableRowSchema().fields)
_PRICE_FIELDS = ("priceAdjustment", "priceFormula", "priceLabel")
_PLAIN_ROW = {"id", "cells", "priceAdjustment"}
_WILDCARDS = (None, "", "*")


class CheckedRows(NamedTuple):
    stored: Sequence[TableRowJson]
    table_index: TableIndex
    formula_reads: tuple[str, ...]
    """The ids of the options and blocks that the rows' formulas mention."""


def check_rows(context: Context, path: str, table: "PriceTableJson") -> CheckedRows:
    """The table's sound rows. Each of the others adds a fault to the context.

    Rows that come in chunks are checked again only where what they depend on has changed.
    """
    return _RowReader(context, path, table).read()


class _BadRowError(Exception):
    def __init__(self, field: str, message: str) -> None:
        self.field = field
        self.message = message


class _RowReader:
    def __init__(self, context: Context, path: str, table: "PriceTableJson") -> None:
        self.context = context
        self.path = path
        self.is_chunked = isinstance(table["tableRows"], ChunkedRows)
        self.quoted_name = quoted(table["name"])
        columns = table["tableColumns"]
        self.cell_readers = {column["id"]: _CELL_READERS[column["type"]] for column in columns}
        self.option_ids, self.variable_ids, self.number_ids = (
            [column["id"] for column in columns if column["type"] == kind]
            for kind in ("option-ref", "variable-ref", "number")
        )
        self.formulas: dict[str, tuple[PlacedFormula | None, object]] = {}
        """By their source, as many rows often share one."""
        periods = context.document["settings"].get("billingPeriods", ())
        self.factors = {period["key"]: period["factor"] for period in periods}
        self.columns = columns_of(table)
        self.given = ChunkedRows.of(table["tableRows"])
        self.builder = IndexBuilder(self.given.table_index)
        self.free_ids = _free_ids(self.given)

    def read(self) -> CheckedRows:
        parts: list[Chunk | list[Json]] = []
        start = 0
        for part in self.given.parts:
            if isinstance(part, Chunk) and self._reuse(start, part):
                parts.append(part)
            else:
                parts.append(self._check(start, part))
            start += len(part)
        index = self.builder.build()
        stored: Sequence[TableRowJson] = ChunkedRows(parts, index)
        if not self.is_chunked:
            stored = list(stored)
        elif index is self.given.table_index and parts == self.given.parts == self.given.chunks:
            stored = self.given  # nothing in it has changed
        reads = (key for f, _ in self.formulas.values() if f for key in f.program.reads)
        return CheckedRows(stored, index, tuple(dict.fromkeys(reads)))

    def _check(self, start: int, rows: Iterable[object]) -> list[Json]:
        checked = []
        for index, given in enumerate(rows, start):
            try:
                if type(given) is not dict and not isinstance(given, Mapping):
                    raise _BadRowError("", "Expected an object.")
                stored = {field: value for field, value in given.items() if value is not None}
                self._add(index, self._row(index, stored))
                checked.append(stored)
            except _BadRowError as error:
                self._refuse(index, error.field, error.message)
        return checked

    def _reuse(self, start: int, chunk: Chunk) -> bool:
        """Take a chunk's compiled rows, unless checking them again would change or refuse any.

        Formulas depend on the whole project, so they are compiled anew.
        """
        if not chunk.holds_for(self.columns, self.factors):
            return False
        if not chunk.formulas and self.builder.add_unchanged(start, chunk.compiled):
            return True
        programs: dict[int, Program] = {}  # rows with the same formula share its tokens
        for offset, tokens in chunk.formulas.items():
            if id(tokens) not in programs:
                stored = {"priceFormula": tokens}
                formula = self._formula(start + offset, stored)
                if formula is None or stored["priceFormula"] != tokens:
                    return False
                programs[id(tokens)] = formula.program
        for index, row in enumerate(chunk.compiled, start):
            if isinstance(row.price, PlacedFormula):
                program = programs[id(chunk.formulas[index - start])]
                row = row._replace(price=PlacedFormula(program, self._place(index)))
            self._add(index, row)
        return True

    def _add(self, index: int, row: Row) -> None:
        try:
            self.builder.add(index, row)
        except DuplicateRowError as error:
            if error.twin is None:
                self._refuse(index, "id", f"Another row has the id {quoted(row.id)}.")
            else:
                self._refuse(index, "cells", f"Row {error.twin + 1} has the same keys.")

    def _refuse(self, index: int, field: str, message: str) -> None:
        path = f"{self.path}.tableRows[{index}].{field}".removesuffix(".")
        place = f"In {self._place(index)}: "
        self.context.add(Fault("invalid", path, place + message, place=place))

    def _place(self, index: int) -> str:
        return f"row {index + 1} of {self.quoted_name}"

    def _row(self, index: int, row: Json) -> Row:
        """The compiled row. `row` is this reader's own copy, which it leaves in the stored form."""
        if not row.keys() <= _FIELDS:
            field = str(next(field for field in row if field not in _FIELDS))
            raise _BadRowError(
                field, f"Unknown field {quoted(field)}.{did_you_mean(field, _FIELDS)}"
            )
        if "id" not in row:
            row["id"] = next(self.free_ids)
        elif not is_id(row["id"]):
            raise _BadRowError("id", ID_RULE)
        row["cells"] = cells = self._cells(row.get("cells", {}))
        choices = [None if (c := cells.get(i)) in _WILDCARDS else c for i in self.option_ids]
        sizes = [c if type(c := cells.get(i)) is Decimal else None for i in self.variable_ids]
        period_prices = self._period_prices(row) if "periodPrices" in row else None
        return Row(row["id"], tuple(choices), tuple(sizes), self._price(index, row), period_prices)

    def _period_prices(self, row: Json) -> dict[str, Decimal]:
        if not isinstance(row["periodPrices"], Mapping):
            raise _BadRowError("periodPrices", "Expected an object with a price for each period.")
        prices = {}
        for key, price in row["periodPrices"].items():
            if price is None:
                continue
            try:
                _check_period(key, self.factors)
                prices[key] = read_number(price)
            except ValueError as error:
                raise _BadRowError(f"periodPrices.{key}", str(error)) from None
        row["periodPrices"] = prices
        return dict(prices)

    def _cells(self, cells: object) -> Json:
        if type(cells) is not dict and not isinstance(cells, Mapping):
            raise _BadRowError("cells", "Expected an object with a cell for each column's id.")
        read = {}
        for column_id, cell in cells.items():
            if column_id not in self.cell_readers:
                raise _BadRowError(f"cells.{column_id}", f"There is no column {quoted(column_id)}.")
            try:
                read[column_id] = None if cell is None else self.cell_readers[column_id](cell)
            except ValueError as error:
                raise _BadRowError(f"cells.{column_id}", str(error)) from None
        return read

    def _price(self, index: int, row: Json) -> Decimal | PlacedFormula | str | None:
        if row.keys() == _PLAIN_ROW:
            return self._amount(row)
        for field in ("priceFormula", "priceLabel"):
            if isinstance(row.get(field), str | list) and is_blank(row[field]):
                del row[field]
        given = [field for field in _PRICE_FIELDS if field in row]
        if len(given) > 1:
            raise _BadRowError(given[1], f"It has {listed(given)}. Keep the one that is meant.")
        is_unavailable = row.get("unavailable", False)
        if not isinstance(is_unavailable, bool):
            raise _BadRowError("unavailable", "Expected true or false.")
        price: Decimal | PlacedFormula | str | None
        if "priceFormula" in row:
            price = self._formula(index, row)
        elif "priceLabel" in row:
            price = row["priceLabel"]
            if not isinstance(price, str) or len(price) > 200 or not price.isprintable():
                raise _BadRowError("priceLabel", "Expected one line of 200 characters at most.")
        else:
            price = self._amount(row)
            if price is None and not is_unavailable:
                message = "It has no price. Give it one, or mark it as unavailable."
                raise _BadRowError("priceAdjustment", message)
        return None if is_unavailable else price

    def _amount(self, row: Json) -> Decimal | None:
        cells = row["cells"]
        if "priceAdjustment" not in row:
            last = cells.get(self.number_ids[-1]) if self.number_ids else None
            return last if isinstance(last, Decimal) else None
        try:
            row["priceAdjustment"] = amount = read_number(row["priceAdjustment"])
        except ValueError as error:
            raise _BadRowError("priceAdjustment", str(error)) from None
        if not self.number_ids:
            return amount
        shown = [cell for i in self.number_ids if type(cell := cells.get(i)) is Decimal]
        if len(shown) == 1 and shown[0] != amount:
            message = f"Its cell shows {shown[0]}, but its priceAdjustment is {amount}."
            raise _BadRowError("priceAdjustment", message)
        return amount

    def _formula(self, index: int, row: Json) -> PlacedFormula | None:
        if not isinstance(row["priceFormula"], str | list):
            raise _BadRowError("priceFormula", "Expected a formula, as text or as tokens.")
        source = repr(row["priceFormula"])
        if source not in self.formulas:
            path = f"{self.path}.tableRows[{index}].priceFormula"
            compiled = self.context.formula(row["priceFormula"], path, self._place(index))
            self.formulas[source] = compiled, as_tokens(compiled)
        formula, row["priceFormula"] = self.formulas[source]
        return formula and PlacedFormula(formula.program, self._place(index))


def _free_ids(rows: Iterable[object]) -> Iterator[str]:
    taken = {str(row.get("id")) for row in rows if isinstance(row, (dict, Mapping))}
    yield from (name for n in count(1) if (name := f"row_{n}") not in taken)


def _check_period(key: str, factors: Mapping[str, NumberJson]) -> None:
    if key not in factors:
        raise ValueError(
            f"There is no billing period {quoted(key)}.{did_you_mean(str(key), factors)}"
        )
    if factors[key] != 1:
        raise ValueError(
            f"It has its own price for {quoted(key)}, so that period's factor must be 1, "
            f"not {factors[key]}: the discount would be given twice."
        )


@lru_cache(maxsize=4096)
def _shared_size(size: int | str) -> Decimal:
    """Read a size once for the hundreds of rows that repeat it. Text keeps 600.0 apart from 600."""
    return read_number(Decimal(size) if isinstance(size, str) else size)


def _break(cell: object) -> object:
    if type(cell) is int:
        return _shared_size(cell)
    if type(cell) is Decimal:
        return _shared_size(str(cell))
    return cell if type(cell) is str and cell in _WILDCARDS else read_number(cell)


def _amount_shown(cell: object) -> object:
    return cell if cell == "" else read_number(cell)


_CELL_READERS: dict[str, Callable[[object], object]] = {
    "option-ref": read_value,
    "variable-ref": _break,
    "number": _amount_shown,
    "text": read_value,
}
