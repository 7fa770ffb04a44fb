import json

import pytest

import cpq
from cpq import exact_json
from cpq.store.accounts import keys
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.api_client import Api
from tests.documents import base, option, project
from tests.pictures import picture


@pytest.mark.parametrize("file_format", ["PNG", "JPEG", "WEBP", "GIF"])
def test_a_picture_is_served_as_what_it_is_whatever_it_claimed(app, api, file_format):
    content = picture(file_format)
    url = api.post("/pictures", content, content_type="text/html", expect=201)["picture"]["url"]
    served = app.test_client().get(url)
    assert (served.data, served.mimetype) == (content, f"image/{file_format.lower()}")


@pytest.mark.parametrize(
    ("content", "status"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", 422),
        (picture("BMP"), 422),
        (picture(size=(400, 400))[:200], 422),
        (picture(size=(5001, 5000), mode="1"), 422),
        (picture() + bytes(5 * 1024 * 1024), 413),
    ],
    ids=["svg", "bmp", "cut short", "too many pixels", "too many bytes"],
)
def test_anything_else_is_refused(api, content, status):
    assert "picture" not in api.post("/pictures", content, expect=status).body


def test_an_export_opens_whole_on_another_server(api, tmp_path_factory):
    url = api.post("/pictures", picture())["picture"]["url"]
    wood = option("Wood", variants=[{"value": "oak", "imageUrl": url}])
    path = api.create(project(base("12345678901234567.89"), wood))
    exported = api.client.get(
        f"/api/v1{path}/export", headers={"Authorization": f"Bearer {api.key}"}
    )
    assert json.loads(exported.data)["pictures"] == api.get(path)["project"]["pictures"]
    assert (
        str(cpq.load(exact_json.decode(exported.data)).calculate().total_price)
        == "12345678901234567.89"
    )

    elsewhere = create_app(Instance(folder=tmp_path_factory.mktemp("elsewhere")))
    with elsewhere.app_context():
        other = Api(elsewhere, keys.create({"name": "tests"})[1])
    assert other.post("/projects/import", exported.data, expect=201)["warnings"] == []
    assert other.client.get(url).data == picture()
    assert other.price(path)["amounts"]["gross"] == "12345678901234567.89"


def test_a_picture_cannot_be_smuggled_in_under_anothers_id(api):
    url = api.post("/pictures", picture())["picture"]["url"]
    (data_url,) = api.get(api.create({"name": "A", "imageUrl": url}))["project"][
        "pictures"
    ].values()
    for pictures in ({"0" * 64: data_url}, {"0" * 64: "data:image/png;base64,PHN2Zy8+"}):
        reply = api.post("/projects", {"name": "B", "pictures": pictures}, expect=422)
        assert reply.paths == [f"pictures.{'0' * 64}"]


def test_an_import_never_overwrites(api):
    api.create({**project(base(1)), "id": "shop"})
    imported = api.post("/projects/import", {**project(base(2)), "id": "shop"})
    assert [warning["code"] for warning in imported["warnings"]] == ["id-changed"]
    assert api.price("/projects/shop")["totalPrice"] == 1
    assert api.price(f"/projects/{imported['project']['id']}")["totalPrice"] == 2


def test_copies_start_unpublished(api):
    assert "desk" in [demo["id"] for demo in api.get("/demos")["demos"]]
    api.post("/demos/desk/copy")
    api.post("/projects/desk/publish")
    for copy in (api.post("/demos/desk/copy"), api.post("/projects/desk/duplicate")):
        assert (copy["project"]["id"] != "desk", copy["project"]["publishedVersion"]) == (
            True,
            None,
        )
    api.post("/demos/nothing/copy", expect=404)


def test_the_merchants_details_change_field_by_field(api):
    url = api.post("/pictures", picture())["picture"]["url"]
    api.put("/merchant", {"name": "Shop", "logoUrl": url})
    api.put("/merchant", {"logoUrl": "https://example.com/logo.png"}, expect=422)
    changed = api.put("/merchant", {"address": "Line 1\nLine 2"})["merchant"]
    assert changed.items() >= {"name": "Shop", "address": "Line 1\nLine 2", "logoUrl": url}.items()
