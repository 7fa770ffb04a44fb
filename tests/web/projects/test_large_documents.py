"""Whatever export gives is taken back, though it is larger than a stored project may be."""

import random

import pytest

import cpq
from cpq import exact_json
from cpq.document import document_file
from cpq.document.document_file import OversizeError, read_pieces
from cpq.document.pictures import Picture
from cpq.exchange.files import open_file
from cpq.store.accounts import keys
from tests.api_client import Api
from tests.documents import base, option, project, table, variable
from tests.pictures import picture

pytestmark = pytest.mark.sqlite  # slow, and the same on any database


def photo(seed, size):
    """A PNG may have anything after its end."""
    return picture() + random.Random(seed).randbytes(size)


def with_swatches(urls):
    variants = [{"value": f"v{n}", "imageUrl": url} for n, url in enumerate(urls)]
    return project(base(7), option("Fabric", variants=variants))


def grid(rows):
    return project(variable("Width", 1), table("Grid", ["width"], [(n, n) for n in range(rows)]))


def test_twelve_large_pictures_move_to_another_server(api, make_app, tmp_path_factory):
    photos = [photo(seed, 4_700_000) for seed in range(12)]
    urls = [api.post("/pictures", one)["picture"]["url"] for one in photos]
    exported = api.download(f"{api.create(with_swatches(urls))}/export")
    assert len(exported) > 64 * 1024**2

    app = make_app(tmp_path_factory.mktemp("elsewhere"))
    with app.app_context():
        other = Api(app, keys.create({"name": "tests"})[1])
    reply = other.post("/projects/import?pictures=false", exported, expect=201)
    assert "pictures" not in reply["project"]
    assert [other.client.get(url).data for url in urls] == photos


@pytest.fixture
def _small_limit(monkeypatch):
    monkeypatch.setattr(document_file, "MAX_DOCUMENT_BYTES", 20_000)


@pytest.mark.usefixtures("_small_limit")
def test_every_way_in_takes_every_way_out(api, tmp_path):
    urls = [api.post("/pictures", photo(seed, 30_000))["picture"]["url"] for seed in range(3)]
    path = api.create(with_swatches(urls))
    exported, read = api.download(f"{path}/export"), api.download(path)
    document = exact_json.decode(exported)
    for number, data in enumerate((exported, read, exported.replace(b"\n", b"\r\n"))):
        assert api.post("/projects/import", data)["project"]["pictures"] == document["pictures"]
        file = tmp_path / f"{number}.json"
        file.write_bytes(data)
        assert cpq.load(file).document == open_file(file).project.document == document
    api.put(path, exported)
    copy = api.post(f"{path}/duplicate")["project"]["id"]
    assert api.get(f"/projects/{copy}")["project"]["pictures"] == document["pictures"]
    api.delete(path)
    api.post("/projects", exported.replace(b"/", b"\\/"), expect=201)  # as PHP writes it


def test_a_reply_that_holds_a_project_of_the_very_largest_size(api, monkeypatch):
    path = api.create(grid(50))
    stored = exact_json.encode(exact_json.decode(api.download(f"{path}/export")))
    monkeypatch.setattr(document_file, "MAX_DOCUMENT_BYTES", len(stored))
    api.post("/projects/import", api.download(path), expect=201)


def in_pieces(data, size):
    return (data[start : start + size] for start in range(0, len(data), size))


@pytest.mark.parametrize("size", [1, 7, 1000, 10**6])
def test_a_project_of_the_very_largest_size_is_read_in_pieces_of_any_size(monkeypatch, size):
    document = cpq.load({**grid(50), "description": 'a, "b";base64,\n  ü'}).document
    monkeypatch.setattr(document_file, "MAX_DOCUMENT_BYTES", len(exact_json.encode(document)))
    pictures = [Picture.read(photo(seed, 3000)) for seed in range(3)]
    document["pictures"] = {one.id: one.to_data_url() for one in pictures}
    exported = exact_json.encode_indented(document).encode()
    assert read_pieces(in_pieces(exported, size)).decode() == document


@pytest.mark.usefixtures("_small_limit")
def test_what_is_too_large_without_its_pictures_is_refused(api):
    shown = Picture.read(photo(0, 30_000))
    pictures = {shown.id: shown.to_data_url()}
    for data in (
        exact_json.encode_indented({**grid(1000), "pictures": pictures}).encode(),
        exact_json.encode({"name": "Stored with it", "imageUrl": shown.to_data_url()}),
        b"saasName: Notes\n" + b"  \n" * 8000,
        b"{" + b"\n" * 50_000,
    ):
        assert "64 MB" in api.post("/projects/import", data, expect=413).message
    elsewhere = exact_json.encode({"name": "A", "settings": {"taxRegions": pictures}})
    with pytest.raises(OversizeError):
        read_pieces(iter([elsewhere])).decode()
    assert api.get("/projects")["projects"] == []


def test_a_project_may_have_more_values_than_other_json(api, monkeypatch):
    exported = api.download(f"{api.create(grid(100))}/export")
    monkeypatch.setattr(exact_json, "MAX_VALUES", 100)
    monkeypatch.setattr(exact_json, "MAX_COLLECTIONS", 100)
    for data in (exported, exact_json.encode(exact_json.decode_trusted(exported.decode()))):
        api.post("/projects/import", data, expect=201)
    tiny_things = b'{"name": "A", "pricingBlocks": [%s{}]}' % (b"{}," * 200)
    assert "too large" in api.post("/projects/import", tiny_things, expect=400).message


def test_an_imported_picture_is_served_as_what_it_is_whatever_it_claimed(api):
    shown = Picture.read(picture())
    claimed = shown.to_data_url().replace("image/png", "text/html")
    api.create({"name": "A", "imageUrl": shown.url, "pictures": {shown.id: claimed}})
    assert api.client.get(shown.url).mimetype == "image/png"
