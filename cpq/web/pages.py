"""The HTML pages. Each is a shell that a bundle from frontend/ fills."""

from flask import Blueprint, current_app, redirect, render_template, url_for
from werkzeug import Response

from cpq.store import editions

blueprint = Blueprint("pages", __name__)


@blueprint.get("/")
def home() -> Response:
    return redirect(url_for(".api_reference"))


@blueprint.get("/c/<project_id>")
def configurator(project_id: str) -> str:
    return render_template("configurator.html", model=editions.find_public(project_id).model)


@blueprint.get("/docs")
@blueprint.get("/api/v1/docs")
def api_reference() -> str:
    return render_template("api_reference.html")


@blueprint.get("/widget/v1.js")
def widget() -> Response:
    return current_app.send_static_file("widget.js")
