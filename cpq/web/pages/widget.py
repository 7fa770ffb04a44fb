"""Serves the widget's files to any site: its first script, its chunks and its translations."""

from flask import Blueprint, Response, current_app

blueprint = Blueprint("widget", __name__, url_prefix="/widget")


@blueprint.get("/v1.js")
def script() -> Response:
    """The script that shops embed. A browser asks each time whether it has changed."""
    return current_app.send_static_file("widget.js")


@blueprint.get("/chunks/<name>.js")
def chunk(name: str) -> Response:
    """Code that the script loads later. Its name holds its content's hash, so it never changes."""
    response = current_app.send_static_file(f"chunks/{name}.js")
    response.headers["Cache-Control"] = "public, max-age=31536000, immutable"
    return response


@blueprint.get("/words/<any(de, es, fr):language>.json")
def words(language: str) -> Response:
    return current_app.send_static_file(f"words-{language}.json")


@blueprint.after_request
def allow_any_origin(response: Response) -> Response:
    """Lets any page read these replies. A 404 too, which tells an old script of an upgrade."""
    response.access_control_allow_origin = "*"
    return response
