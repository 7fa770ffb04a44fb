"""Files as people save them, and as nobody should."""

from copy import deepcopy

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import cpq
from cpq import demos, exact_json
from cpq.exchange.files import read_file
from cpq.exchange.pricing2yaml.exporter import export
from tests.exchange.pricing2yaml.pricings import HEAD, NOTES, cost, opened, refusal, warned
from tests.storefront.descriptions import described

CAFE = f"{HEAD}plans:\n  CAFÉ:\n    price: 9.90\n"


@pytest.mark.parametrize(
    "data",
    [
        *(CAFE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(CAFE.replace("\n", end).encode() for end in ("\r\n", "\r", " \n\n")),
        *(CAFE.replace("  ", indent).encode() for indent in ("\t", "\xa0\xa0")),
        CAFE.replace(" ", "\xa0").encode(),
        CAFE.encode() + b"# \xe9",
        f"```yaml\n{CAFE}```\n".encode(),
        f"%YAML 1.2\n---\n{CAFE}...\n".encode(),
        b'{"saasName": "\\ud83d\\ude00", "plans": {"CAF\\u00c9": {"price": 9.90}}}',
        "{saasName: N, plans: {CAFÉ: {price: 9.90}}}".encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(data):
    assert cost(read_file(data).project, "CAFÉ") == "9.90"


def test_a_guessed_encoding_is_pointed_out():
    assert list(warned(read_file(CAFE.encode("cp1252")))) == ["encoding"]


def test_a_document_is_still_a_document():
    result = read_file(exact_json.encode(demos.document("help-desk")))
    assert (result.project.document, result.warnings) == (demos.load("help-desk").document, ())
    assert "plans: Unknown field" in refusal('{"name": "N", "plans": {}}', head="")
    assert "not valid JSON" in refusal('{"name": "N",}', head="")


def test_anchors_and_merges_are_followed():
    text = "plans:\n  A: &a {price: 5, unit: user/month}\n  B: {price: 7, <<: *a}\n  C: *a"
    project = opened(text).project
    assert [cost(project, plan, users=2) for plan in "ABC"] == ["10.00", "14.00", "10.00"]


def _doubling(first):
    return f"a0: &a0 {first}\n" + "".join(
        f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)
    )


REFUSED = {
    "many values": (_doubling("[x]"), "too large"),
    "long values": (_doubling("x" * 10_000), "too large"),
    "brackets": ("a: " + "[" * 100_000, "64 levels"),
    "deep aliases": (
        "a0: &a0 []\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(70)),
        "64 levels",
    ),
    "own alias": ("plans: &p {A: *p}", "names nothing before it"),
    "tag": ("plans: !!python/object/apply:builtins.len [[]]", "is not read"),
    "key twice": ("plans:\n  A:\n    price: 1\n    price: 2", 'Line 7: "price" is given twice'),
    "two documents": ("---\nplans: {}", "2 YAML documents"),
    "syntax": ("plans:\n  A: {price: 1\n", "not valid YAML"),
    "control": ("url: \x01", "not text"),
    "tab width": ("plans:\n  A:\n    price: 1\n  B:\n\tprice: 2", "how wide a tab is"),
    "template bomb": (
        f"templates: {{t: {{description: {'x' * 1_000_000}}}}}\nfeatures:\n"
        + "".join(f"  f{n}: {{extends: t}}\n" for n in range(100)),
        "too large",
    ),
    "template chain": (
        "features: {f: {extends: t0}}\ntemplates:\n"
        + "".join(f"  t{n}: {{useTemplate: t{n + 1}}}\n" for n in range(2000)),
        "64 deep",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_hostile_or_broken_file_is_refused_with_its_cause(name):
    text, words = REFUSED[name]
    assert words in refusal(text)


def test_nesting_up_to_the_limit_is_read():
    assert opened("custom: " + "[" * 63 + "]" * 63).project.model.name == "Notes"
    assert "64 levels" in refusal("custom: " + "[" * 64 + "]" * 64)


@pytest.mark.parametrize("text", ["Width;Price\n600;39.90", "- a", "openapi: 3.1.0"])
def test_another_kind_of_file_is_told_so(text):
    assert "neither a project document" in refusal(text, head="")


def _places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from _places(value[key], (*path, key))


CONTENT = yaml.safe_load(NOTES)
ODD = [None, "", "*", True, 0, -1, 0.5, 1e40, "#base", "#", "x" * 3000, "\0", [], [[1]], {"a": {}}]


@settings(max_examples=60)
@given(st.sampled_from(list(_places(CONTENT))[1:]), st.sampled_from(ODD))
def test_any_value_in_any_place_gives_a_project_or_a_refusal(path, value):
    content = owner = deepcopy(CONTENT)
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = value
    try:
        project = read_file(yaml.safe_dump(content).encode()).project
    except cpq.CpqError:
        return
    assert described(project.model)["pricingPage"]
    assert read_file(export(project).text.encode()).project.model.options
