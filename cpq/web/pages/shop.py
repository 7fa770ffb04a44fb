"""The demo shop's pages. Like any shop's back end, it trusts a price token and not the browser."""

from collections import defaultdict
from decimal import Decimal

from flask import Blueprint, make_response, redirect, render_template, request, url_for
from werkzeug import Response

from cpq import demos
from cpq.errors import InvalidInputError, NotFoundError
from cpq.exact_json import Json
from cpq.pricing.model.model import Model
from cpq.pricing.money.formatting import money_format
from cpq.store.projects import editions
from cpq.web import price_tokens
from cpq.web.pages.shop_cart import read_cart, with_cart

blueprint = Blueprint("shop", __name__, url_prefix="/shop")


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
    others = [other for other in read_cart() if other["jti"] != line["jti"]]
    return _saved([*others, line], product)


@blueprint.post("/cart/remove")
def remove_from_cart() -> Response:
    product, jti = _chosen(_products()), request.form.get("jti")
    return _saved([line for line in read_cart() if line["jti"] != jti], product)


def _saved(cart: list[Json], product: Model) -> Response:
    back = redirect(url_for(".show", product=product.id), 303)
    try:
        return with_cart(back, cart)
    except OverflowError:
        return make_response(_page("This demo's cart is full. Remove something first."), 422)


def _products() -> list[Model]:
    products = []
    for demo_id in demos.IDS:
        try:
            products.append(editions.find_public(demo_id).model)
        except NotFoundError:
            continue
    if not products:
        raise NotFoundError('The demo shop sells the demo products. "cpq serve --demo" adds them.')
    return products


def _chosen(products: list[Model]) -> Model:
    return next((one for one in products if one.id == request.args.get("product")), products[0])


def _page(problem: str | None = None) -> str:
    products, cart = _products(), read_cart()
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
