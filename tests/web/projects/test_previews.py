import gzip

import pytest

from cpq import exact_json
from tests.documents import base, flat, option, project, table, variable


@pytest.fixture
def shop(api):
    return api.create(
        project(
            base(10),
            option("Wood", "oak"),
            {**flat("Wood", 1), "id": "wood_price"},
            variable("Width", 500, min=100, max=1000, step=1, unit="mm"),
            variable("Margin", 2, private=True),
            table("Grid", ["@wood", "width"], [("oak", 333, 5), ("oak", 777, 8)]),
            formula="MAX((@Base + @Grid) * margin, 30)",
        )
    )


def test_a_large_preview_is_compressed_for_those_who_accept_it(api):
    path = api.create(project(*[flat(f"T{n}", 1) for n in range(50)]))
    headers = {"Authorization": f"Bearer {api.key}", "Accept-Encoding": "gzip, br"}
    response = api.client.post(f"/api/v1{path}/preview", json={}, headers=headers)
    plain = api.post(f"{path}/preview", {})
    assert (response.content_encoding, plain.headers.get("Content-Encoding")) == ("gzip", None)
    assert exact_json.decode(gzip.decompress(response.data))["insight"] == plain["insight"]
    assert response.content_length == len(response.data) < len(plain.text) / 4


def test_a_preview_shows_the_shoppers_reply_and_what_lies_behind_it(api, shop):
    reply = api.post(f"{shop}/preview", {})
    assert (reply["shopper"]["totalPrice"], "margin" in str(reply["shopper"])) == (36, False)
    insight = reply["insight"]
    assert insight["subtotals"] == {"1": 36, "2": 18}
    assert insight["worths"] == {"base": 10, "wood_price": 1, "width": 500, "margin": 2, "grid": 8}
    assert [row["keys"] for row in insight["matchedRows"]] == [['Wood "oak"', "Width up to 777 mm"]]


def test_a_refused_preview_still_gives_the_worths_that_there_are(api, shop):
    insight = api.post(f"{shop}/preview", {"variables": {"width": 800}})["insight"]
    assert (insight["error"]["code"], insight["worths"]["base"]) == ("no-price", 10)


def test_a_curve_has_a_point_on_both_sides_of_each_break(api, shop):
    points = api.post(f"{shop}/preview/curve", {"variable": "width"})["points"]
    gross = {point["value"]: point["gross"] for point in points}
    assert [gross[width] for width in (100, 333, 334, 777, 778, 1000)] == [
        30,
        30,
        36,
        36,
        None,
        None,
    ]
    api.post(f"{shop}/preview/curve", {"variable": "depth"}, expect=422)


@pytest.mark.parametrize(
    "limits", [{}, {"min": 5, "max": 5}, {"max": 7}, {"min": "0.5", "step": "0.5"}]
)
def test_a_curve_is_drawn_whatever_limits_a_variable_has(api, limits):
    path = api.create(project(variable("X", 5, **limits), formula="x * 100"))
    points = api.post(f"{path}/preview/curve", {"variable": "x"})["points"]
    assert points
    assert [point["gross"] for point in points] == [point["value"] * 100 for point in points]


def test_a_half_written_formula_splits_into_tokens_with_the_names_that_are_known(api, shop):
    text = '@Wood + (@Wood == "oak") * @Gird +'
    tokens = api.post(f"{shop}/pricing-formula/tokens", {"formula": text})["formulaTokens"]
    assert [token["blockId"] for token in tokens if "blockId" in token] == ["wood_price", "wood"]
    refused = api.put(f"{shop}/pricing-formula", {"formulaTokens": tokens[:-1]}, expect=422)
    assert refused["error"]["details"][0]["suggestion"] == "@Grid"


def test_the_syntax_help_works_out_its_examples(api):
    functions = {entry["name"]: entry for entry in api.get("/formula-syntax")["functions"]}
    assert str(functions["SEGMENT"]["result"]) == "22.5"
    assert functions["IF"]["slots"] == ["condition", "then", "else"]
