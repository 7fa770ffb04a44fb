import pytest

from tests.documents import base, flat, group, option, project, rejection, total, variable

BLOCKS = [
    base(100),
    group("Outer"),
    group("Inner", groupId="outer"),
    flat("A", 10, groupId="outer"),
    flat("B", 20, groupId="inner"),
    flat("Off", 40, groupId="inner", enabled=False),
    variable("Qty", 3, groupId="outer"),
]


def test_a_group_sums_its_enabled_members_at_any_depth_but_no_variable():
    assert total(project(*BLOCKS, formula="@Outer")) == 30


def test_with_no_formula_each_enabled_block_counts_once():
    assert total(project(*BLOCKS)) == 130


def test_a_disabled_block_is_worth_nothing_as_a_term():
    assert total(project(*BLOCKS, formula="(@Base + @Off) * qty")) == 300


@pytest.mark.parametrize(
    "formula", ["@Base * @Off", "@Off * 2", "@Base / (@Off)", "2 * ROUND(-@Off)"]
)
def test_a_disabled_block_cannot_be_a_factor(formula):
    assert rejection(project(*BLOCKS, formula=formula)).code == "disabled-factor"


def test_groups_inside_each_other_are_refused():
    circle = project(group("A", groupId="b"), group("B", groupId="a"))
    assert rejection(circle).code == "circular-reference"


def test_groups_may_nest_as_deep_as_a_project_is_large():
    groups = [group(f"G{n}", groupId=f"g{n - 1}" if n else None) for n in range(1999)]
    assert total(project(*groups, base(7, groupId="g1998"))) == 7
    assert "2,000" in rejection(project(*groups, base(7), option("One more"))).message


@pytest.mark.parametrize("factor", ["(@Off / 100)", "IF(qty, @Off, 1)", "copy", "@Empty"])
def test_nor_can_what_a_disabled_block_makes_zero(factor):
    others = (
        variable("Copy", formula="@Off"),
        group("Empty"),
        flat("C", 1, groupId="empty", enabled=False),
    )
    assert (
        rejection(project(*BLOCKS, *others, formula=f"@Base * {factor}")).code == "disabled-factor"
    )
