import copy
import json
import subprocess
import sys
from decimal import Decimal
from random import Random

import pytest

import cpq
from cpq import demos, exact_json
from cpq.document.edits import formula_text
from tests.documents import base, flat, option, project, rejection, total, variable


def test_only_a_name_is_required():
    loaded = cpq.load({"name": "Bare"})
    assert (loaded.calculate().formatted, loaded.document["formatVersion"]) == ("$0.00", 1)


def test_the_library_loads_no_server_and_no_database():
    code = "import cpq, sys; print(sorted({'flask', 'sqlalchemy'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("demo_id", demos.IDS)
def test_a_stored_document_loads_as_itself_and_the_source_is_left_alone(demo_id):
    source = demos.document(demo_id)
    stored = cpq.load(source).document
    assert source == demos.document(demo_id)
    assert exact_json.encode(cpq.load(stored).document) == exact_json.encode(stored)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_file_loads_in_any_unicode_encoding_with_its_digits_intact(tmp_path, encoding):
    block = '{"type": "base-price", "name": "B", "basePrice": 12345678901234567.89}'
    text = f'{{"name": "Größe",\r\n"pricingBlocks": [{block}]}}'
    (tmp_path / "p.json").write_bytes(text.encode(encoding))
    loaded = cpq.load(tmp_path / "p.json")
    assert (loaded.model.name, loaded.calculate().total_price) == (
        "Größe",
        Decimal("12345678901234567.89"),
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{\n"name": "Gr\xf6\xdfe"}', "Line 2 is not valid Unicode"),
        (b'{"name": "A",\n "rules": [],\n}', "line 3, column"),
        (b"", "nothing to read"),
    ],
)
def test_an_unreadable_file_is_refused_with_the_place(tmp_path, content, words):
    (tmp_path / "p.json").write_bytes(content)
    with pytest.raises(cpq.CpqError, match=words):
        cpq.load(tmp_path / "p.json")


def test_every_faulty_field_is_named():
    document = {
        "formatVersion": 2,
        "settings": {"currency": "EURO", "taxrate": 20, "taxRegions": {"DE": {}}, "public": "no"},
        "optionBlocks": [option("A", variants=[{"value": "x", "imageUrl": "javascript:alert(1)"}])],
        "pricingBlocks": [base("1,5"), {"type": "discount"}],
    }
    with pytest.raises(cpq.InvalidInputError) as caught:
        cpq.load(document)
    assert sorted(fault.path for fault in caught.value.faults) == [
        "formatVersion",
        "name",
        "optionBlocks[0].variants[0].imageUrl",
        "pricingBlocks[0].basePrice",
        "pricingBlocks[1].type",
        "settings.currency",
        "settings.public",
        "settings.taxRegions.DE.taxRate",
        "settings.taxrate",
    ]


def test_the_currency_and_the_base_prices_are_one_fact():
    assert cpq.load(project(base(1, baseCurrency="EUR"))).document["settings"]["currency"] == "EUR"
    assert (
        rejection(project(base(1, baseCurrency="EUR"), currency="GBP")).path == "settings.currency"
    )


def test_a_name_means_an_option_beside_text_and_a_pricing_block_elsewhere():
    blocks = option("Wood", "oak"), {**flat("Wood", 20), "id": "wood_price"}
    assert total(project(*blocks, formula='@wood + (@WOOD == "oak") + COUNT(@Wood)')) == 22


def test_a_name_that_fits_two_blocks_names_both_and_an_id_is_exact():
    blocks = flat("A b", 1), flat("a_B", 2)
    message = rejection(project(*blocks, formula="@a_b")).message
    assert "@{a b}" in message
    assert "@{a_b}" in message
    assert total(project(*blocks, formula="@{a_b}")) == 2


@pytest.mark.parametrize(
    ("formula", "code", "suggestion"),
    [
        ("1 + @Bse", "unknown-name", "@Base"),
        ("1 + widht", "unknown-name", "width"),
        ("1 + base", "unknown-name", "@Base"),
        ('@Wood == "oka"', "unknown-value", '"oak"'),
        ("1 + @Wood", "option-as-number", None),
        ('@Extras == "lamp"', "wrong-option-type", None),
        ("LEN(@Wood)", "wrong-option-type", None),
        ('width == "oak"', "text-as-number", None),
        ("LOW(width)", "code-expected", None),
    ],
)
def test_a_formula_is_checked_against_the_project_when_saved(formula, code, suggestion):
    blocks = (
        base(1),
        variable("Width", 1),
        option("Wood", "oak"),
        option("Extras", "lamp", type="checkbox"),
    )
    fault = rejection(project(*blocks, formula=formula))
    assert (fault.code, fault.path, fault.facts.get("suggestion")) == (code, "formula", suggestion)


def test_the_authors_spacing_and_spelling_are_kept():
    text = "max( $width*2 ,\n  #width)+@Width  ×  width "
    stored = cpq.load(project(variable("Width", 1), formula=text)).document
    assert formula_text(cpq.load(stored)) == text


ODD_VALUES = [None, True, -1, 0, 1e29, "", "*", "x", "\0", "\ud800", [], [[]], [{}], {}, {"a": []}]


def _places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in list(keys)[:12]:
        yield value, key
        yield from _places(value[key])


def test_a_document_with_any_one_value_spoiled_loads_or_is_refused_but_never_crashes():
    random, refused = Random(5), 0
    stored = [json.loads(exact_json.encode(demos.load(key).document)) for key in demos.IDS]
    for _ in range(1200):
        document = copy.deepcopy(random.choice(stored))
        owner, key = random.choice(list(_places(document)))
        owner[key] = random.choice(ODD_VALUES)
        try:
            loaded = cpq.load(document)
            exact_json.encode([loaded.document, loaded.calculate().to_json()])
        except cpq.InvalidInputError:
            refused += 1
    assert 600 < refused < 1200
