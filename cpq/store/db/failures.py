"""Turns a failure of the database into an error that the caller can act on."""

from sqlalchemy import exc
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError

from cpq.errors import ConflictError, CpqError, Fault, InvalidInputError
from cpq.store.db.engines import READ_ONLY

_LOCKED = "The database is locked by other work. Try again shortly."
_FULL = "The database's disk is full, so nothing can be saved until there is room."
_NO_WRITES = "The database takes no writes at the moment."
_DAMAGED = "The database is damaged. Restore a backup."
_UNREACHABLE = "The database cannot be reached. Try again shortly."

# By SQLite's name for the error, or PostgreSQL's SQLSTATE.
_CAUSES = {
    "SQLITE_BUSY": _LOCKED,
    "SQLITE_LOCKED": _LOCKED,
    "SQLITE_FULL": _FULL,
    "SQLITE_IOERR": "The database's disk is full or failing.",
    "SQLITE_READONLY": _NO_WRITES,
    "SQLITE_CORRUPT": _DAMAGED,
    "SQLITE_NOTADB": _DAMAGED,
    "55P03": _LOCKED,
    "40P01": _LOCKED,
    "53100": _FULL,
    READ_ONLY: _NO_WRITES,
    "XX001": _DAMAGED,
    "XX002": _DAMAGED,
}


class UnavailableError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("database-unavailable", message)


def explained(error: BaseException) -> CpqError | None:
    """Return the error to report for a database failure; None for any other, which is a bug."""
    cause = cause_of(error)
    code = getattr(cause, "sqlstate", None) or getattr(cause, "sqlite_errorname", "")
    if message := _CAUSES.get("_".join(code.split("_")[:2])):
        return UnavailableError(message)
    if isinstance(error, exc.TimeoutError):
        return UnavailableError(_LOCKED)
    if isinstance(error, exc.OperationalError | exc.InterfaceError):
        return UnavailableError(_UNREACHABLE)
    if isinstance(error, exc.IntegrityError | StaleDataError | ObjectDeletedError):
        message = "Something that this names has just been created or deleted. Try again."
        return ConflictError("changed-meanwhile", message)
    if isinstance(error, exc.DataError):
        message = "A value is too long to be stored, or holds a character that is not text."
        return InvalidInputError(Fault("invalid", "", message))
    return None


def is_outage(error: BaseException) -> bool:
    return isinstance(explained(error), UnavailableError)


def cause_of(error: BaseException) -> BaseException:
    """The driver's own error, which may name hosts and so is for the operator only."""
    return getattr(error, "orig", None) or error
