"""The manual's examples are run, so that they stay true."""

import doctest
import re
from decimal import Decimal
from pathlib import Path

import pytest

import cpq
from cpq import exact_json
from cpq.formula.functions import FUNCTIONS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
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


def test_the_example_document_prices():
    text = re.search(r"```json(.*?)```", read("blocks-and-rules.md"), re.DOTALL)[1]
    shelf = cpq.load(exact_json.decode(text.encode()))
    assert shelf.calculate(variables={"length": 200}).total_price == 140  # 20 + 0.6 * 200


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
