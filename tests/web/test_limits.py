"""Each limit, from just below and just above. benchmarks/limits.py times the refusals.

A formula's limits are tested in formula/test_errors.py and pricing/test_variables.py; those of a
calculation's body, a batch and JSON's nesting in test_calculating.py; YAML's nesting in
exchange/pricing2yaml/test_files.py; and failed sign-ins in test_sign_in.py.
"""

import io
import time
import tracemalloc
import zipfile
from decimal import Decimal
from unittest.mock import patch

import pytest
from marshmallow import ValidationError

import cpq
from cpq import exact_json
from cpq.document import fields
from cpq.exchange.files import read_file
from cpq.exchange.sheets.new_columns import tidy_name
from tests.documents import base, group, option, project, rejection, table, total, variable
from tests.exchange.sheets.files import BY_WIDTH, faults, imported, ods, prices, zipped
from tests.web.quoting import ask, blind

MB = 1024**2
MB_64 = 64 * MB
KB_256 = 256 * 1024
ROWS = [["Width", "Price"], [600, 10]]


@pytest.mark.parametrize(
    ("within", "beyond", "words"),
    [
        ("0." + "1" * 50, "0." + "1" * 51, "50 digits"),
        ("9" * 30, "1" + "0" * 30, "1e30"),
        ("-9.99e29", "-1e30", "1e30"),
        ("1e29", "1e999999", "1e30"),
    ],
)
def test_a_written_number(api, within, beyond, words):
    path = api.create(project(variable("N", 0), formula="n * 0 + 1"))
    for form in (Decimal, str):
        assert api.price(path, {"variables": {"n": form(within)}})["totalPrice"] == 1
        assert words in api.price(path, {"variables": {"n": form(beyond)}}, expect=422).message
    assert cpq.Formula(within).evaluate() == Decimal(within)
    with pytest.raises(cpq.FormulaError, match=words):
        cpq.Formula(beyond)


def test_a_computed_number():
    assert cpq.Formula("9^31").evaluate() == 9**31
    assert cpq.Formula(f"{10**30 - 2} + 1").evaluate() == 10**30 - 1
    for text in ("9^32", f"{10**30 - 1} + 1", "9^9^9"):
        with pytest.raises(cpq.FormulaError, match="1e30"):
            cpq.Formula(text).evaluate()


@pytest.mark.sqlite  # slow, and uses no database
def test_a_tables_rows():
    rows = [(width, width) for width in range(1, 200_002)]
    document = project(variable("Width", 1), table("Grid", ["width"], rows))
    assert "200,000" in rejection(document).message
    document["pricingBlocks"][1]["tableRows"].pop()
    assert total(document, width=200_000) == 200_000


@pytest.mark.sqlite  # slow, and uses no database
def test_a_spreadsheets_rows():
    lines = ["Width,Price", *(f"{width},5" for width in range(1, 200_002))]
    assert "200,000" in faults("\n".join(lines), BY_WIDTH)[0].message
    assert len(prices("\n".join(lines[:-1]), BY_WIDTH)) == 200_000


def test_a_projects_blocks_of_both_kinds_together(api):
    path = api.create(project(base(7), option("Side", "left"), *map(group, map(str, range(1998)))))
    assert api.price(path)["totalPrice"] == 7
    assert "2,000" in api.post(f"{path}/option-blocks", option("Top", "oak"), expect=422).message
    assert "2,000" in api.post(f"{path}/pricing-blocks", group("More"), expect=422).message


@pytest.mark.parametrize("path", ["/projects", "/projects/import"])
def test_a_documents_size(api, path):
    document = b'{"name": "Mat"}'
    api.post(path, document.ljust(MB_64), expect=201)
    assert "64 MB" in api.post(path, document.ljust(MB_64 + 1), expect=413).message


def test_a_body_that_ends_early_under_a_server_that_does_not_count(api):
    cut = {"CONTENT_LENGTH": "99", "wsgi.input_terminated": True}
    assert (
        "ended early"
        in api.post("/projects", {"name": "A"}, environ_overrides=cut, expect=400).message
    )


def test_a_documents_size_in_a_file(tmp_path):
    file = tmp_path / "mat.json"
    file.write_bytes(b'{"name": "Mat"}'.ljust(MB_64))
    assert cpq.load(file).model.name == "Mat"
    file.write_bytes(b'{"name": "Mat"}'.ljust(MB_64 + 1))
    with pytest.raises(cpq.CpqError, match="64 MB"):
        cpq.load(file)
    file.unlink()


def test_a_spreadsheets_size(api):
    path = f"{api.create(BY_WIDTH)}/pricing-blocks/grid/import"
    data = b"Width,Price\n600,10\n"
    assert api.post(path, data.ljust(MB_64, b"\x1a"))["changes"]["appeared"]["count"] == 1
    api.post(path, data.ljust(MB_64 + 1, b"\x1a"), expect=413)


def test_a_workbooks_size_once_unpacked():
    content = zipfile.ZipFile(io.BytesIO(ods(ROWS))).read("content.xml")
    assert prices(zipped({"content.xml": content.ljust(MB_64)}), BY_WIDTH) == {(600,): 10}
    assert "64 MB" in faults(zipped({"content.xml": content.ljust(MB_64 + 1)}), BY_WIDTH)[0].message


def test_yamls_size_with_its_aliases_expanded():
    def copies(count):
        listed = "&a " + "x" * 64 * 1024 + ", *a" * (count - 1)
        return f"saasName: Notes\nplans: {{A: {{price: 1}}}}\ncustom: [{listed}]"

    assert read_file(copies(1023).encode()).project.model.name == "Notes"
    with pytest.raises(cpq.CpqError, match="64 MB"):
        read_file(copies(1024).encode())


def test_an_item_of_a_batch_is_as_large_as_one_calculation(api):
    def item(size):
        return {"variables": {"note": "x" * (size - len('{"variables":{"note":""}}'))}}

    path = f"{api.create(project(base(7)))}/pricing-blocks/calculate/batch"
    within, beyond = api.post(path, {"items": [item(KB_256), item(KB_256 + 1)]})["results"]
    assert within["totalPrice"] == 7
    assert "256 kB" in beyond["error"]["message"]


@pytest.mark.parametrize(("value", "most"), [(b"0", 5_000_000), (b"[]", 2_000_000)])
@pytest.mark.sqlite  # slow, and uses no database
def test_the_count_of_values_in_json(value, most):
    def with_values(count):
        return b"[%s%s]" % ((value + b",") * (count - 2), value)

    assert len(exact_json.decode(with_values(most))) == most - 1
    with pytest.raises(cpq.CpqError, match=f"{most:,}"):
        exact_json.decode(with_values(most + 1))


def test_punctuation_in_a_long_text_is_not_counted():
    texts = ["\\", '"[,' * 2_100_000, "\\", "{" * 100]
    assert exact_json.decode(exact_json.encode(texts)) == texts


def test_only_the_first_hundred_unknown_names_are_reported(api):
    path = api.create(project(base(7)))
    body = {"variables": {f"v{n}": 1 for n in range(5000)}}
    warnings = api.price(path, body)["warnings"]
    assert [one["code"] for one in warnings] == ["unknown-variable"] * 100 + ["more-warnings"]
    assert len(api.price(path, body | {"strict": True}, expect=422).paths) == 100


def test_a_list_is_read_no_further_than_its_hundredth_fault():
    read = []
    numbers = fields.Number(validate=fields.checked_by(read.append, "Wrong."))
    for field, value in (
        (fields.ListOf(numbers, 1000), [1] * 1000),
        (fields.MapOf(fields.Text(), numbers), dict.fromkeys(map(str, range(1000)), 1)),
    ):
        read.clear()
        with pytest.raises(ValidationError):
            field.deserialize(value)
        assert len(read) == 100


def test_a_headings_brackets_are_matched_only_nearby():
    """Looking further, from each of thousands of open brackets, took seconds."""
    assert tidy_name(f"Width ({'x' * 200})") == "Width"
    assert "xxx" in tidy_name(f"Width ({'x' * 201})")


SWELLING = {
    "a long number": (read_file, lambda: b'{"name": "A", "formatVersion": 0.%s}' % (b"1" * 8 * MB)),
    "tiny JSON values": (read_file, lambda: b"[%s1]" % (b"{}," * 3 * MB)),
    "tiny YAML values": (read_file, lambda: b"a: [%s1]" % (b"a," * 4 * MB)),
    "empty YAML lines": (read_file, lambda: b"a: b" + b"\n" * 8 * MB),
    "stray bytes": (read_file, lambda: b"a: " + b"\xe9" * 4 * MB + b"\n" * 4 * MB),
    "CSV lines": (imported, lambda: b"\xe9\xe9\n" * 3 * MB),
    "one CSV line": (imported, lambda: b"ab," * 3 * MB),
    "CSV cells": (imported, lambda: (b"1," * 1024 + b"\n") * 4096),
    "XML tags": (imported, lambda: zipped({"content.xml": b"<a>%s</a>" % (b"<b/>" * 4 * MB)})),
}


@pytest.mark.parametrize("name", SWELLING)
@pytest.mark.sqlite  # slow, and uses no database
def test_a_file_of_tiny_things_is_refused_before_they_fill_the_memory(name):
    read, make = SWELLING[name]
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(cpq.CpqError, match=r"too large|more than|too many"):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 70 * MB
    finally:
        tracemalloc.stop()


def test_running_out_of_memory_is_a_clear_refusal(api):
    with patch("cpq.web.api.projects.projects.read_document", side_effect=MemoryError):
        assert "memory" in api.post("/projects", b"{}".ljust(MB), expect=413).message
        assert "memory" in api.post("/projects", b"{}", expect=503).message


def test_yamls_size_is_that_of_its_text_as_utf8():
    with pytest.raises(cpq.CpqError, match="as UTF-8"):
        read_file(b"a: " + "€".encode("cp1252") * 22 * MB)


@pytest.fixture
def _within_one_minute(api, monkeypatch):
    api.create(blind(), publish=True)
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)


@pytest.mark.usefixtures("_within_one_minute")
def test_public_calculations_a_minute(shopper):
    path = "/api/v1/public/projects/blind/calculate"
    assert {shopper.client.post(path).status_code for _ in range(1200)} == {200}
    shopper.post(path, expect=429)


@pytest.mark.usefixtures("_within_one_minute")
def test_public_quotes_a_minute(shopper):
    for _ in range(20):
        ask(shopper)
    ask(shopper, expect=429)
