"""The headers with which the widget's script and chunks are served."""

import hashlib
import re


def test_the_script_is_revalidated_and_the_chunks_that_it_names_are_kept_for_good(app):
    client = app.test_client()
    script = client.get("/widget/v1.js")
    assert script.headers["Cache-Control"] == "no-cache"
    unchanged = client.get("/widget/v1.js", headers={"If-None-Match": script.headers["ETag"]})
    assert unchanged.status_code == 304

    hashes = dict(re.findall(r'"(\w+)-([0-9a-f]{12})\.js"', script.text))
    assert {"drawing", "pricing", "quote"} <= set(hashes)
    for name, digest in hashes.items():
        chunk = client.get(f"/widget/chunks/{name}-{digest}.js")
        assert hashlib.sha256(chunk.data).hexdigest().startswith(digest)
        assert chunk.headers["Cache-Control"] == "public, max-age=31536000, immutable"
        assert chunk.headers["Access-Control-Allow-Origin"] == "*"
        assert "Set-Cookie" not in chunk.headers


def test_another_releases_chunk_is_missing_for_any_origin_to_see_and_that_is_not_kept(app):
    missing = app.test_client().get("/widget/chunks/quote-000000000000.js")
    assert missing.status_code == 404
    assert missing.headers["Access-Control-Allow-Origin"] == "*"
    assert missing.headers["Cache-Control"] == "no-store"
