"""`make snapshots`: writes this version's snapshots anew. Those of other versions stay."""

import json
import re
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from cpq import exact_json
from cpq.store.db import database
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.releases.filling import CONFIGURATION, fill
from tests.releases.snapshots import CURRENT, FOLDERS, outline


def compact(value, indent=""):
    """JSON with whatever fits on one line kept on one."""
    line = re.sub(r"\n *", " ", exact_json.encode_indented(value))
    if len(indent + line) <= 140 or not isinstance(value, dict | list):
        return line
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + compact(item, inner) for item in value) + f"\n{indent}]"
    fields = (f"{inner}{json.dumps(key)}: {compact(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(fields) + f"\n{indent}}}"


def write(folder):
    app = create_app(Instance(folder=folder, **CONFIGURATION), background_work=False)
    api = fill(app)
    with closing(sqlite3.connect(folder / "cpq.sqlite3")) as connection:
        statements = [re.sub(r" ?\n\t?", " ", statement) for statement in connection.iterdump()]
    document = (FOLDERS[-1] / "document.json").read_bytes()
    imported = api.post("/projects/import", document)["project"]["id"]
    exported = exact_json.decode(api.download(f"/projects/{imported}/export"))
    CURRENT.mkdir(exist_ok=True)
    for name, text in {
        "instance.sql": "\n".join(statements) + "\n",
        "document.json": compact(exported) + "\n",
        "openapi.txt": outline(api.client.get("/api/v1/openapi.json").json),
    }.items():
        (CURRENT / name).write_text(text, "utf-8")
    with app.app_context():
        database.disconnect()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        write(Path(scratch))
