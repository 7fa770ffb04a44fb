"""Lets shops' pages on other origins read the API's public routes, and none of its others."""

import re

from flask import Response, request
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.datastructures import HeaderSet

from cpq.errors import NotFoundError
from cpq.store.projects import editions
from cpq.web.routing.errors import database_failed


def allow_shops(response: Response) -> Response:
    """Adds the CORS headers, if the project allows the origin that asks."""
    origin = request.headers.get("Origin")
    try:
        # A 5xx holds nothing of the project's, whose list of origins may be out of reach.
        is_readable = origin and (response.status_code >= 500 or _is_allowed(origin))
    except SQLAlchemyError as error:  # Flask's error handlers do not cover this hook
        response, is_readable = database_failed(error), True
    response.vary.add("Origin")
    if origin and is_readable:
        response.access_control_allow_origin = origin
        response.access_control_expose_headers = HeaderSet(["Retry-After"])
        if request.method == "OPTIONS":
            response.access_control_allow_methods = HeaderSet(["GET", "POST"])
            response.access_control_allow_headers = HeaderSet(["Content-Type", "Idempotency-Key"])
            response.access_control_max_age = 600
    return response


def _is_allowed(origin: str) -> bool:
    try:
        model = editions.find_public((request.view_args or {})["project_id"]).model
    except NotFoundError:
        return True  # so that the widget can say that there is no such product
    allowed = model.settings.allowed_origins
    return allowed is None or "*" in allowed or origin in map(_as_browsers_send_it, allowed)


def _as_browsers_send_it(origin: str) -> str:
    return re.sub(r"^(?:(https://.*):443|(http://.*):80)$", r"\1\2", origin.lower().rstrip("/"))
