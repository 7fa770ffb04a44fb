"""The buyer's page of a quote. Whoever has its link may read it, and accept or decline it."""

from contextlib import suppress

from flask import Blueprint, redirect, render_template, url_for
from werkzeug import Response

from cpq.document.pictures import picture_id_in
from cpq.errors import ConflictError
from cpq.selling.quotes.quote import Status
from cpq.selling.quotes.sheet import sheet_of
from cpq.store.projects import pictures
from cpq.store.sales import quotes
from cpq.web.quoting import change_quote, quote_reply
from cpq.web.server.rate_limits import count_against_limit

blueprint = Blueprint("quotes", __name__, url_prefix="/q/<secret>")


@blueprint.after_request
def _keep_from_search_engines(response: Response) -> Response:
    response.headers["X-Robots-Tag"] = "noindex"
    return response


@blueprint.get("")
def show(secret: str) -> str:
    quote = quote_reply(quotes.by_link(secret))
    return render_template("quote.html", sheet=sheet_of(quote), status=quote.status, secret=secret)


@blueprint.post("/<any(accept, decline):decision>")
def decide(secret: str, decision: str) -> Response:
    status = Status.ACCEPTED if decision == "accept" else Status.DECLINED
    with suppress(ConflictError):  # the page says how the quote stands
        change_quote(quotes.by_link(secret), {"status": status})
    return redirect(url_for(".show", secret=secret), 303)


@blueprint.get("/pdf")
def pdf(secret: str) -> Response:
    from cpq.selling.quotes.pdf import quote_pdf  # ReportLab is slow to load, and seldom needed

    count_against_limit("downloads")
    quote = quote_reply(quotes.by_link(secret))
    logo = pictures.find(picture_id_in(quote.merchant.logo_url) or "")
    disposition = f'inline; filename="{quote.number}.pdf"'
    return Response(
        quote_pdf(quote, logo),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition},
    )
