"""The demo shop's pages. Like any shop's back end, it trusts a price token and not the browser."""

from collections import defaultdict
from contextlib import suppress
from decimal import Decimal

from flask import Blueprint, current_app, make_response, redirect, render_template, request, url_for
from itsdangerous import BadData, URLSafeSerializer
from werkzeug import Response

from cpq import demos
from cpq.errors import InvalidInputError, NotFoundError
from cpq.exact_json import Json
from cpq.pricing.model.model import Model
from cpq.pricing.money.formatting import money_format
from cpq.store.projects import editions
from cpq.web import price_tokens

blueprint = Blueprint("shop", __name__, url_prefix="/shop")

_COOKIE = "cpq_demo_cart"
_LONGEST_COOKIE = 3900
"""A browser would silently drop a longer one."""


@blueprint.get("")
def show() -> str:
    return _page()


@blueprint.post("/cart")
def add_to_cart() -> Response:
    product = _chosen(_products())
    try:
        claims = price_tokens.verify(request.form.get("price_token", ""))
    except InvalidInputError as error:
        return make_response(_page(error.message), 422)
    if claims["project"] != product.id:
        return make_response(_page("That price is for another product."), 422)
    kept = ("jti", "name", "currency", "formatted", "choices")
    line = {name: value for name, value in claims.items() if name in kept}
    line["gross"] = claims["amounts"]["gross"]
    others = [other for other in _cart() if other["jti"] != line["jti"]]
    return _saved([*others, line], product)


@blueprint.post("/cart/remove")
def remove_from_cart() -> Response:
    product, jti = _chosen(_products()), request.form.get("jti")
    return _saved([line for line in _cart() if line["jti"] != jti], product)


def _cart() -> list[Json]:
    """Read the cart from a signed cookie, where a real shop would use its database."""
    try:
        return list(_signer().loads(request.cookies.get(_COOKIE, "")))
    except BadData:
        return []


def _saved(cart: list[Json], product: Model) -> Response:
    signed = _signer().dumps(cart)
    if len(signed) > _LONGEST_COOKIE:
        return make_response(_page("This demo's cart is full. Remove something first."), 422)
    back = redirect(url_for(".show", product=product.id), 303)
    back.set_cookie(_COOKIE, signed, path="/shop", httponly=True, samesite="Lax")
    return back


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt=_COOKIE)


def _products() -> list[Model]:
    products = []
    for demo_id in demos.IDS:
        with suppress(NotFoundError):
            products.append(editions.find_public(demo_id).model)
    if not products:
        raise NotFoundError('The demo shop sells the demo products. "cpq serve --demo" adds them.')
    return products


def _chosen(products: list[Model]) -> Model:
    return next((one for one in products if one.id == request.args.get("product")), products[0])


def _page(problem: str | None = None) -> str:
    products, cart = _products(), _cart()
    product = _chosen(products)
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for line in cart:
        sums[line["currency"]] += Decimal(line["gross"])
    totals = [
        money_format(product.settings.locale, currency, -int(total.as_tuple().exponent))(total)
        for currency, total in sums.items()
    ]
    return render_template(
        "shop.html", products=products, product=product, cart=cart, totals=totals, problem=problem
    )
