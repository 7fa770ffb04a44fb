"""The few statements that every calculation runs, compiled once and handed straight to the driver.

Through a session, these four would take longer than all the rest of the request.
"""

from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from flask import g
from sqlalchemy import Dialect, Engine, Insert, PoolProxiedConnection, Select
from sqlalchemy.exc import DBAPIError

from cpq.store.db.database import HISTORY, db

Values = Mapping[str, Any]
_Converter = Callable[[Any], Any]


class Prepared:
    """A compiled statement. It sees only what is committed, and commits what it writes at once."""

    def __init__(self, statement: Select[Any] | Insert) -> None:
        self._statement = statement
        self._by_dialect: dict[str, _Compiled] = {}

    def rows(self, **values: object) -> list[Any]:
        link = _link()
        compiled = self._compiled(link.dialect)
        return list(map(compiled.row, link.run(compiled.sql, [compiled.parameters(values)])))

    def first(self, **values: object) -> Any:
        return next(iter(self.rows(**values)), None)

    def write(self, rows: Sequence[Values]) -> None:
        link = _link()
        compiled = self._compiled(link.dialect)
        link.run(compiled.sql, list(map(compiled.parameters, rows)))

    def _compiled(self, dialect: Dialect) -> "_Compiled":
        if dialect.name not in self._by_dialect:
            self._by_dialect[dialect.name] = _Compiled(self._statement, dialect)
        return self._by_dialect[dialect.name]


class _Compiled:
    """A statement's SQL, with the conversions that its columns' types ask for."""

    def __init__(self, statement: Select[Any] | Insert, dialect: Dialect) -> None:
        compiled = statement.compile(dialect=dialect)
        self.sql = compiled.string
        self._positions = compiled.positiontup
        self._writers: dict[str, _Converter] = {
            name: write
            for name, bind in compiled.binds.items()
            if (write := bind.type.dialect_impl(dialect).bind_processor(dialect))
        }
        columns: Any = statement.selected_columns if isinstance(statement, Select) else {}
        self._readers: dict[int, _Converter] = {
            index: read
            for index, column in enumerate(columns)
            if (read := column.type.dialect_impl(dialect).result_processor(dialect, None))
        }
        self._row: Any = namedtuple("_row", columns.keys())  # type: ignore[misc]

    def parameters(self, values: Values) -> Values | list[Any]:
        values = {**values}
        for name, write in self._writers.items():
            values[name] = write(values[name])
        return values if self._positions is None else [values[name] for name in self._positions]

    def row(self, stored: Sequence[Any]) -> Any:
        cells = list(stored)
        for index, read in self._readers.items():
            cells[index] = read(cells[index])
        return self._row._make(cells)


class _Link:
    """One connection, held until the request ends. It fails as SQLAlchemy's own would."""

    def __init__(self, engine: Engine) -> None:
        self.dialect = engine.dialect
        self._engine = engine
        self._connection: PoolProxiedConnection | None = None

    def run(self, sql: str, parameter_sets: Sequence[Any]) -> Sequence[Any]:
        driver_error = self.dialect.loaded_dbapi.Error
        try:
            self._connection = self._connection or self._engine.raw_connection()
            cursor = self._connection.cursor()
            if len(parameter_sets) == 1:
                cursor.execute(sql, parameter_sets[0])
                return cursor.fetchall() if cursor.description else ()
            cursor.execute("BEGIN")
            cursor.executemany(sql, parameter_sets)
            cursor.execute("COMMIT")
            return ()
        except driver_error as error:
            if self._connection:
                self._connection.invalidate()  # which also ends a transaction that is half done
            self._connection = None
            raise DBAPIError.instance(sql, None, error, driver_error) from error

    def close(self) -> None:
        if self._connection:
            self._connection.close()


def _link() -> _Link:
    link: _Link | None = g.get("link")
    if link is None:
        g.link = link = _Link(db.engines[HISTORY])
    return link


def release(_error: BaseException | None = None) -> None:
    if link := g.pop("link", None):
        link.close()
