"""Turns each error into a response with its status: JSON from the API, and a page elsewhere."""

from flask import Flask, Response, current_app, render_template, request
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.exceptions import ClientDisconnected, HTTPException, MethodNotAllowed, NotFound

from cpq.errors import ConflictError, CpqError, NotFoundError, RateLimitError, quoted
from cpq.exact_json import UnreadableError
from cpq.store.db import failures
from cpq.store.db.failures import UnavailableError
from cpq.store.projects.drafts import StaleError, TooLargeError
from cpq.web.access import ForbiddenError, UnauthorizedError
from cpq.web.routing.incoming import SMALL_BODY
from cpq.web.routing.replies import failure_response

_STATUSES: dict[type[CpqError], int] = {
    UnreadableError: 400,
    UnauthorizedError: 401,
    ForbiddenError: 403,
    NotFoundError: 404,
    ConflictError: 409,
    StaleError: 412,
    TooLargeError: 413,
    RateLimitError: 429,
    UnavailableError: 503,
}
"""Any other, such as InvalidInputError, is 422."""


def register(app: Flask) -> None:
    app.register_error_handler(CpqError, _refused)
    app.register_error_handler(MemoryError, _out_of_memory)
    app.register_error_handler(ClientDisconnected, _cut_off)
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(SQLAlchemyError, database_failed)


def _respond(error: CpqError, status: int) -> Response:
    if request.path.startswith(("/api/", "/healthz")):
        return failure_response(error, status)
    return Response(render_template("error.html", status=status, message=error.message), status)


def _refused(error: CpqError) -> Response:
    status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 422)
    response = _respond(error, status)
    if isinstance(error, UnauthorizedError):
        response.headers["WWW-Authenticate"] = "Bearer"
    if isinstance(error, RateLimitError):
        response.headers["Retry-After"] = str(error.seconds)
    if isinstance(error, UnavailableError):
        response.headers["Retry-After"] = "5"
    return response


def _cut_off(_: ClientDisconnected) -> Response:
    return _refused(UnreadableError("The request's body ended early. Send it again."))


def _out_of_memory(_: MemoryError) -> Response:
    current_app.logger.error("Out of memory in %s %s", request.method, request.path)
    is_large = (request.content_length or 0) > SMALL_BODY
    error = CpqError("out-of-memory", "The server has too little memory for this request.")
    return _respond(error, 413 if is_large else 503)


def _http_error(error: HTTPException) -> Response:
    allowed = (
        ", ".join(sorted(error.valid_methods or ())) if isinstance(error, MethodNotAllowed) else ""
    )
    message = error.description or error.name
    if isinstance(error, NotFound):
        message = f"There is nothing at {quoted(request.path)}."
    elif allowed:
        message = f"{quoted(request.path)} takes {allowed}, not {request.method}."
    response = _respond(CpqError(error.name.lower().replace(" ", "-"), message), error.code or 500)
    if allowed:
        response.headers["Allow"] = allowed
    return response


def database_failed(error: SQLAlchemyError) -> Response:
    known = failures.explained(error)
    if known is None:
        raise error
    current_app.logger.error("%s (%s)", known.message, failures.cause_of(error))
    return _refused(known)
