"""What the audit counts and tries, and what it claims for that."""

from decimal import Decimal, localcontext
from itertools import combinations

import pytest

import cpq
from cpq import demos
from cpq.audit import audit
from cpq.audit.budget import Budget
from cpq.audit.walk.walk import Walk
from cpq.formula.numbers import WIDE
from tests.audit.helpers import audited, grid, only
from tests.documents import base, option, project, rule, table, variable

NAMES = [f"v{n}" for n in range(30)]


def priced_option(name, values, **fields):
    rows = [(value, index) for index, value in enumerate(values)]
    return option(name, *values, **fields), table(f"{name}_price", [f"@{name.lower()}"], rows)


def summary(report):
    return report.configurations, report.exhaustive, report.min_price, report.max_price


@pytest.mark.parametrize("demo_id", demos.IDS)
def test_the_demos_are_clean(demo_id):
    report = audit(demos.load(demo_id))
    assert [finding.message for finding in report.findings] == []
    assert (report.passed, report.exhaustive) == (True, True)


def test_variants_that_nothing_tells_apart_are_counted_without_being_tried():
    colours = [option(f"Colour{n}", *NAMES[:10]) for n in range(20)]
    report = audited(project(base(5), *colours, option("Free", *NAMES, type="checkbox")))
    assert summary(report) == (10**20 * 2**30, True, 5, 5)
    assert report.calculations == 1


def test_a_limit_on_ticks_prunes_early():
    toppings = priced_option("Toppings", NAMES, type="checkbox")
    report = audited(project(base(5), *toppings, rules=[rule("COUNT(@Toppings) > 2", "forbid")]))
    assert summary(report) == (1 + 30 + 30 * 29 // 2, True, 5, 5 + 28 + 29)


def test_a_hidden_option_counts_once_and_what_cannot_be_made_not_at_all():
    prices = table("Kinds", ["@kind"], [("plain", 1), ("fancy", 2), ("odd", {"unavailable": True})])
    document = project(
        option("Kind", "plain", "fancy", "odd"),
        prices,
        *priced_option("Trim", NAMES[:4]),
        rules=[rule('@Kind == "plain"', "hide", "trim")],
    )
    report = audited(document)
    assert summary(report) == (1 + 4, True, 1, 5)
    assert [finding.causes for finding in report.findings] == [[("kind", "odd")]]


def test_the_range_holds_an_unbounded_variable_at_its_default_and_keeps_to_the_first_period():
    document = project(
        variable("Seats", 3, min=1, step=1),
        variable("Size", 2, min=1, max=10, step=1),
        variable("Margin", 2, min=1, max=9, private=True),
        formula="seats * size * margin",
        billingPeriods=[{"key": "month"}, {"key": "year", "factor": "0.5", "months": 12}],
    )
    assert summary(audited(document)) == (1, True, 3 * 1 * 2, 3 * 10 * 2)


def test_counts_and_texts_move_the_range_but_are_no_combinations():
    walls = option("Walls", type="modular", variants=[{"value": "glass", "maxCount": 4}])
    document = project(
        walls,
        option("Name", type="text-input", maxLength=12),
        formula='10 + COUNT(@Walls) * 100 + LEN(@Name) - IF(@Name == "VIP", 8, 0)',
    )
    assert summary(audited(document)) == (1, True, 10 + 3 - 8, 10 + 400 + 12)


@pytest.mark.parametrize(
    ("divisor", "expected"),
    [
        ("width - 737", {"width": 737}),
        ("width / 1000 - 0.737", {"width": 737}),
        ("width ^ 2 - 543169", {"width": 737}),
        ("width - drop - 1", {"width": 501}),
        ("IF(width / 10 == 73.7 && drop / 10 == 61.1, 0, 1)", {"width": 737, "drop": 611}),
        ("IF(seats / 100 == 4321, 0, 1)", {"seats": 432100}),
    ],
)
def test_one_bad_value_among_thousands_is_found(divisor, expected):
    document = project(
        variable("Width", 100, min=100, max=5000, step=1),
        variable("Drop", 500, min=100, max=5000, step=1),
        variable("Seats", 1, min=1, step=1),
        formula=f"width + drop + seats + 0 / ({divisor})",
    )
    assert expected.items() <= only(document, "fails", budget=20_000).example["variables"].items()


def test_the_breaks_of_a_variable_that_is_hidden_at_first_are_found():
    document = project(
        option("Size", "standard", "custom"),
        variable("Length", 100, min=100, max=9000, step=1),
        formula="length + 0 / (length / 2 - 333)",
        rules=[rule('@Size == "standard"', "hide", "length")],
    )
    assert only(document, "fails").example["variables"] == {"length": 666}


def large_project():
    sizes = range(100, 1300, 100)
    return project(
        *(block for n in range(8) for block in priced_option(f"Part{n}", NAMES[:5])),
        *priced_option("Extras", NAMES[:6], type="checkbox"),
        variable("Width", 100, min=50, max=1200, step=1),
        variable("Drop", 100, min=50, max=1200, step=1),
        table(
            "Grid",
            ["@part0", "width", "drop"],
            [r for v in NAMES[:5] for r in grid(sizes, sizes, v)],
        ),
        rules=[
            rule('@Part1 == "v1"', "disable", "part2", "v2"),
            rule('width > 1000 && @Part3 != "v4"', "forbid"),
        ],
    )


def test_a_sample_meets_every_row_and_every_possible_pair():
    model = cpq.load(large_project()).model
    rows, pairs = set(), set()

    def note(trial, _configuration):
        rows.update((table_id, row.id) for table_id in trial.rows for row in trial.rows[table_id])
        pairs.update(combinations(enumerate(walk.decisions.answers(trial.combination)), 2))

    with localcontext(WIDE):
        walk = Walk(model, Budget(20_000))
        walk.runner.watchers.append(note)
        walk.run()
    assert len(rows) == 5 * 12 * 12 + 8 * 5 + 6
    singles, ticks = 8, 6
    every_pair = 28 * 5 * 5 + singles * ticks * 5 * 2 + 15 * 2 * 2
    assert len(pairs) == every_pair - 1


def test_a_sample_says_so_and_is_the_same_every_time():
    first, second = (audited(large_project(), budget=20_000) for _ in range(2))
    assert first == second
    assert (first.exhaustive, first.findings) == (False, [])
    assert 0 < first.configurations <= first.calculations
    assert "aimed first at every table row" in first.coverage
    assert (first.min_price, first.max_price) == (30, 250 + 8 * 4 + 15)
    assert "too few for every table row" in audited(large_project(), budget=100).coverage


def test_progress_rises_and_raising_from_it_cancels():
    told = []

    def progress(done, total):
        told.append((done, total))
        if len(told) == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        audited(large_project(), progress=progress)
    assert told == sorted(told)
    assert all(done <= total for done, total in told)


def test_the_callers_decimal_context_does_not_matter():
    document = project(variable("Width", 1, min=1, max=123456), formula="width * 1.01")
    with localcontext(prec=3):
        assert audited(document).max_price == Decimal("124690.56")


class TestARuleThatTiesSizesTogether:
    """With sides that add up to 180, the largest box is a cube of 60: 216 litres."""

    SIDES = [variable(name, 20, min=10, max=150, step=1) for name in ("Long", "Wide", "High")]
    LITRES = variable("Litres", formula="long * wide * high / 1000")
    RULES = [rule("long + wide + high > 180", "forbid")]

    def boxes(self, *parts):
        return project(*self.SIDES, self.LITRES, *parts, rules=self.RULES)

    def test_the_highest_price_is_found_on_its_edge(self):
        report = audited({**self.boxes(), "formula": "litres"})
        assert (report.min_price, report.max_price) == (1, 216)
        assert "Long, Wide and High together" in report.coverage

    @pytest.mark.parametrize("last", [200, 210, Decimal("215.99")])
    def test_so_is_a_size_beyond_the_grid(self, last):
        document = self.boxes(table("Freight", ["litres"], [(50, 10), (last, 30)]))
        with pytest.raises(cpq.InvalidInputError, match="Freight"):
            cpq.load(document).calculate(**only(document, "fails").example)

    def test_even_where_it_is_so_for_one_choice_alone(self):
        rows = [("air", 50, 10), ("air", 216, 30), ("sea", 50, 5), ("sea", 215, 9)]
        document = self.boxes(
            option("Way", "air", "sea"), table("Freight", ["@way", "litres"], rows)
        )
        assert only(document, "fails").example["selections"]["dropdownSelections"] == {"way": "sea"}

    def test_a_grid_that_just_reaches_is_clean(self):
        assert audited(self.boxes(table("Freight", ["litres"], [(50, 10), (216, 30)]))).passed
