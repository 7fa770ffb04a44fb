"""Keeps the demo shop's cart in a signed cookie, where a real shop would use its database."""

from flask import current_app, request
from itsdangerous import BadData, URLSafeSerializer
from werkzeug import Response

from cpq.exact_json import Json

_COOKIE = "cpq_demo_cart"
_LONGEST_COOKIE = 3900


def read_cart() -> list[Json]:
    try:
        return list(_signer().loads(request.cookies.get(_COOKIE, "")))
    except BadData:
        return []


def with_cart(response: Response, cart: list[Json]) -> Response:
    """Set the cart's cookie. Raises OverflowError where a browser would silently drop it."""
    signed = _signer().dumps(cart)
    if len(signed) > _LONGEST_COOKIE:
        raise OverflowError
    response.set_cookie(_COOKIE, signed, path="/shop", httponly=True, samesite="Lax")
    return response


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt=_COOKIE)
