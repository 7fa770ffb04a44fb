import pytest

from cpq.exchange.files import read_file
from tests.exchange.pricing2yaml.pricings import cost, opened, warned


@pytest.mark.parametrize("unit", ["per user/month", "seat/month", "users/month", "USD/user"])
def test_a_unit_that_only_sounds_per_user_is_charged_once_with_a_warning(unit):
    result = opened(f"plans: {{A: {{price: 5, unit: {unit}}}, B: {{price: 7, unit: user/month}}}}")
    assert warned(result) == {"not-per-user": ["plans.A.unit"]}
    assert cost(result.project, "A", users=3) == "5.00"


def test_free_as_a_label_is_pointed_out():
    result = opened("plans: {A: {price: Free}, B: {price: Contact us}}")
    assert warned(result) == {"label": ["plans.A.price"]}


@pytest.mark.parametrize(("page", "name"), [
    ("cp1251", "Облако"), ("gbk", "云笔记"), ("cp932", "クラウド"), ("cp949", "클라우드"),
])  # fmt: skip
def test_a_code_page_is_guessed_and_pointed_out(page, name):
    result = read_file(f"saasName: {name}\nplans: {{A: {{price: 1}}}}".encode(page))
    assert result.project.document["name"] == name
    assert "encoding" in warned(result)
