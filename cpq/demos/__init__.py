"""Example projects, as documents. Their pictures are in art/, and are inlined on loading."""

import base64
import re
from importlib.resources import files

from cpq import exact_json
from cpq.document.project import Project, read_document
from cpq.exact_json import Json

IDS = ("desk", "roller-blind", "pergola", "backup", "help-desk")


def document(demo_id: str) -> Json:
    text = files(__name__).joinpath(f"{demo_id}.json").read_text("utf-8")
    loaded: Json = exact_json.decode_trusted(re.sub(r'(?<=")art/[\w/-]+\.svg(?=")', _inlined, text))
    return loaded


def load(demo_id: str) -> Project:
    return read_document(document(demo_id))


def _inlined(path: re.Match[str]) -> str:
    picture = files(__name__).joinpath(path[0]).read_bytes()
    return f"data:image/svg+xml;base64,{base64.b64encode(picture).decode()}"
