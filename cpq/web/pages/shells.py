"""The HTML pages. Each is a shell that a bundle from frontend/ fills."""

from flask import Blueprint, redirect, render_template, request
from werkzeug import Response

from cpq.errors import NotFoundError
from cpq.store.accounts import instance_settings, login_tokens
from cpq.store.projects import editions, pictures
from cpq.web import sessions

blueprint = Blueprint("pages", __name__)


@blueprint.get("/")
@blueprint.get("/<any(account, team, keys, company, 'sign-in', webhooks, quotes, customers):_page>")
@blueprint.get("/<any(projects, quotes, customers):_page>/<path:_rest>")
def builder(_page: str = "", _rest: str = "") -> str:
    """The builder's page, the same for everyone. Its data comes from the API after sign-in."""
    return render_template("builder.html")


@blueprint.get("/sign-in/<secret>")
def sign_in_by_link(secret: str) -> Response:
    if request.method == "HEAD":  # mail scanners look at a link before its reader does
        return Response()
    user = login_tokens.use_link(secret)
    if user is None:
        return redirect("/sign-in?link=spent")
    sessions.sign_in(user, by_link=True)
    return redirect("/?welcome")


@blueprint.get("/c/<project_id>")
def configurator(project_id: str) -> str:
    model = editions.find_public(project_id).model
    return render_template("configurator.html", model=model, merchant=instance_settings.merchant())


@blueprint.get("/docs")
@blueprint.get("/api/v1/docs")
def api_reference() -> str:
    return render_template("api_reference.html")


@blueprint.get("/pictures/<picture_id>")
def picture(picture_id: str) -> Response:
    found = pictures.find(picture_id)
    if found is None:
        raise NotFoundError("There is no such picture.")
    # Its id is the hash of its content, so it can never change.
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(found.content, headers=headers, content_type=found.media_type)
