"""The manual's examples are run, so that they stay true."""

import doctest
import re
import runpy
import time
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

import pytest

import cpq
from cpq import demos, exact_json
from cpq.audit import audit
from cpq.formula.functions import FUNCTIONS

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "docs" / "reference"


def read(name):
    return (REFERENCE / name).read_text("utf-8")


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/reference/python.md",
        "docs/reference/audit.md",
        "docs/reference/customer-prices.md",
    ],
)
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_every_function_has_an_example_that_gives_what_it_says():
    page = read("formulas.md")
    assert [name for name in FUNCTIONS if f"`{name}(" not in page] == []
    for examples, result in re.findall(r"^\| (`.*?`) \| ([\d.]+) \|", page, re.MULTILINE):
        for example in re.findall("`(.*?)`", examples):
            assert cpq.Formula(example).evaluate() == Decimal(result), example


def test_the_guides_formulas_give_what_it_says():
    page = (ROOT / "docs/guides/formula.md").read_text("utf-8")
    rows = re.findall(r"\| `(.*)` \| (.*) \| (\d+) \|", page)
    assert len(rows) == page.count("| `")
    for formula, example, result in rows:
        values = {name: int(value) for name, value in re.findall(r"(\w+) (\d+)", example)}
        assert cpq.Formula(formula).evaluate(values) == int(result), formula


def example_body(name, nth=0):
    return exact_json.decode(re.findall(r"```json(.*?)```", read(name), re.DOTALL)[nth].encode())


def example_function(name, function, folder):
    module = folder / f"{function}.py"
    module.write_text(re.search(r"```python\n(import .*?)```", read(name), re.DOTALL)[1])
    return runpy.run_path(module)[function]


def test_the_back_end_examples_work_together(api, shopper, tmp_path):
    cart_line = example_function("cart.md", "cart_line", tmp_path)
    customer_token = example_function("customer-prices.md", "customer_token", tmp_path)
    path = api.create({"id": "mat", "name": "Mat", "formula": "12.5"}, publish=True)
    api.post("/customers", {"id": "7", "name": "Gym"})
    api.post(f"{path}/price-entries", {"code": "customer_price", "price": 10, "customerId": "7"})
    secret = api.get(f"{path}/secret")["secret"]
    body = {"customerToken": customer_token("7", secret)}
    with patch("time.time", return_value=time.time() + 45):  # cpq's clock is ahead of the shop's
        token = shopper.post(f"/public{path}/price-token", body)["token"]
    assert cart_line(token, secret, "mat", "USD", customer_id="7") == {"text": "Mat", "cents": 1000}
    with pytest.raises(ValueError, match="another product, region or customer"):
        cart_line(token, secret, "mat", "USD")


def test_the_example_quote_is_made(api):
    api.create(demos.document("roller-blind"), publish=True)
    quote = api.post("/quotes", example_body("quotes.md"))["quote"]
    assert quote["amounts"]["gross"] == "216.90"  # (2 x 71 + 99) less 10%


def test_the_example_formula_shows_the_working_that_the_page_says(api):
    root = "/api/extensions/formula-pricing"
    formula_id = api.post(f"{root}/formulas", example_body("stand-alone-formulas.md"))["id"]
    values = {"pages": 20, "rate": Decimal("0.4"), "rush": True}
    reply = api.post(f"{root}/calculate", {"formula_id": formula_id, "variables": values})
    assert f"`{reply['calculation']}`" in read("stand-alone-formulas.md")
    assert reply["result"] == 12


def test_the_example_document_prices():
    shelf = cpq.load(example_body("blocks-and-rules.md"))
    assert shelf.calculate(variables={"length": 200}).total_price == 140  # 20 + 0.6 * 200


def test_the_example_saved_check_passes():
    assert audit(cpq.load(demos.document("desk") | example_body("audit.md"))).passed


def test_the_example_patch_changes_the_base_price(api):
    path = api.create(demos.document("desk"))
    api.patch(path, example_body("api.md"))
    assert api.price(path)["totalPrice"] == 820  # 520 + 120 x 2.5


def test_the_example_error_is_the_one_that_is_given(api):
    path = api.create(demos.document("desk"))
    error = api.price(path, {"variables": {"width": 250}}, expect=422)["error"]
    shown = example_body("api.md", 1)["error"]
    assert shown["details"][0].items() <= error["details"][0].items()
