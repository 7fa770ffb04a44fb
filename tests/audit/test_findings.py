"""Each kind of finding: what it says, what counts as one cause, and what is no fault."""

import pytest

from tests.audit.helpers import audited, cell_of, codes, findings, grid, only, priced_by
from tests.documents import base, flat, group, option, project, rule, table, variable

WIDTH = variable("Width", 600, min=300, max=1200, step=1, unit="mm")
DROP = variable("Drop", 1000, min=500, max=2000, step=1, unit="mm")
QUANTITY = variable("Quantity", 1, min=1, step=1)
WOOD = option("Wood", "oak", "ash", "elm")


def blind(changes=None, *blocks, rules=(), **fields):
    """A full grid, with some cells changed or, by None, taken out."""
    prices = {(w, d): price for w, d, price in grid([600, 900, 1200], [1000, 1500, 2000])}
    rows = [
        (*keys, price) for keys, price in (prices | (changes or {})).items() if price is not None
    ]
    prices = table("Blind", ["width", "drop"], rows, **fields)
    return project(WIDTH, DROP, prices, *blocks, rules=rules)


class TestHoles:
    @pytest.mark.parametrize(
        ("no_match", "consequence"),
        [
            ("error", "shoppers cannot buy that"),
            ("zero", "it adds nothing to the price there"),
            ("on-request", "the price is on request there"),
        ],
    )
    def test_a_missing_cell_is_one_finding_whatever_follows_from_it(self, no_match, consequence):
        finding = only(blind({(900, 1500): None}, tableNoMatch=no_match), "table-hole")
        assert finding.message == (
            f'"Blind" has no price for Width up to 900 mm and Drop up to 1500 mm, so {consequence}.'
        )

    @pytest.mark.parametrize(
        "document",
        [
            blind({(1200, 2000): {"unavailable": True}}),
            blind({(1200, 2000): {"priceLabel": "Ask us"}}),
            blind({(1200, 2000): None}, tableNoMatch="on-request"),
            blind({(1200, 2000): None}, rules=[rule("width > 900 && drop > 1500", "forbid")]),
            project(base(9), WOOD, table("Extra", ["@wood"], [("ash", 5)], tableNoMatch="zero")),
            project(WOOD, table("Price", ["@wood"], [("ash", 5), ("*", 3)])),
            project(
                WIDTH,
                option("Wood", "oak", "ash"),
                table(
                    "Own", ["@wood", "width"], [("oak", 700, 5), ("oak", 1200, 6), ("ash", 1200, 7)]
                ),
            ),
        ],
        ids=["unavailable", "label", "corner", "forbidden", "surcharges", "wildcard", "own breaks"],
    )
    def test_a_gap_that_is_meant_is_none(self, document):
        assert findings(document) == []

    def test_a_variant_with_no_row_is_one_finding_across_the_other_columns(self):
        rows = [(wood, legs, 5) for wood in ("oak", "ash") for legs in ("short", "long")]
        document = project(
            WOOD, option("Legs", "short", "long"), table("Top", ["@wood", "@legs"], rows)
        )
        assert 'has no row for Wood "elm", so' in only(document, "table-hole").message

    def test_each_hole_is_a_finding_however_many_there_are(self):
        assert codes(blind({(900, 1500): None, (600, 2000): None})) == ["table-hole"] * 2
        off_diagonal = [
            (600, 1500),
            (600, 2000),
            (900, 1000),
            (900, 2000),
            (1200, 1000),
            (1200, 1500),
        ]
        assert [cell_of(f) for f in findings(blind(dict.fromkeys(off_diagonal)))] == off_diagonal

    def test_a_module_with_no_price_in_one_finish(self):
        unique = {
            "id": "glass", "type": "unique-price", "name": "Glass",
            "uniquePriceModularBlockId": "walls", "uniquePriceVariantId": "glass",
            "uniquePriceColumnOptionBlockId": "wood",
            "uniquePriceDefaultCellPrices": {"oak": 5, "ash": 6},
        }  # fmt: skip
        document = project(base(9), WOOD, option("Walls", "glass", type="modular"), unique)
        assert 'Wood "elm" and 1 × glass' in only(document, "table-hole").message


class TestBlanks:
    @pytest.mark.parametrize(
        ("picture", "holes"),
        [
            ("xxxx x-xx xxxx", [(2, 2)]),
            ("x-xx xxxx xxxx", [(2, 1)]),
            ("x--x x--x xxxx", [(2, 1), (2, 2), (3, 1), (3, 2)]),
            ("x-xx x-xx x-xx", [(2, 1), (2, 2), (2, 3)]),
            ("xxxx xxx- xx--", []),
            ("-xx- xxxx -xx-", []),
            ("xxx- xxx- ----", []),
            ("xxxx xxx- xx-?", []),
        ],
    )
    def test_one_with_prices_on_both_sides_is_a_hole(self, picture, holes):
        others = {"-": {"unavailable": True}, "?": {"priceLabel": "Ask us"}}
        prices = {
            (width, drop): others.get(sign, 20 + width + drop)
            for drop, line in enumerate(picture.split(), 1)
            for width, sign in enumerate(line, 1)
        }
        found = findings(priced_by(prices))
        assert sorted((f.code, cell_of(f)) for f in found) == [("table-hole", at) for at in holes]

    def test_it_is_the_same_finding_as_a_missing_row(self):
        blank = only(blind({(900, 1500): {"unavailable": True}}), "table-hole")
        assert blank.id == only(blind({(900, 1500): None}), "table-hole").id
        assert blank.example["variables"] == {"width": 900, "drop": 1500}

    def test_in_a_list_of_bands(self):
        rows = [(300, 599, 5), (600, 899, {"unavailable": True}), (900, 1200, 7)]
        document = project(WIDTH, table("Rail", ["width:from", "width"], rows))
        assert cell_of(only(document, "table-hole")) == (600, 899)

    def test_one_that_a_rule_forbids_anyway_is_none(self):
        rules = [rule("width > 600 && width <= 900 && drop <= 1000", "forbid")]
        assert findings(blind({(900, 1000): {"unavailable": True}}, rules=rules)) == []


class TestTableKeys:
    @pytest.mark.parametrize("second", ["width", "width:up-to"])
    def test_two_columns_that_read_one_variable_alike(self, second):
        rail = table("Rail", ["width", second], grid([600, 1200], [600, 1200]))
        message = only(project(WIDTH, rail), "table-keys").message
        assert message.startswith('"Rail" has 2 columns that read Width in the same way')

    def test_the_two_ends_of_a_band_are_fine(self):
        rail = table("Rail", ["width:from", "width"], [(300, 600, 5), (601, 1200, 6)])
        assert findings(project(WIDTH, rail)) == []

    @pytest.mark.parametrize("kind", ["dropdown", "checkbox", "modular"])
    def test_an_option_with_no_variants(self, kind):
        shipping = table("Shipping", ["@region", "width"], [("*", 1200, 5)])
        document = project(base(9), WIDTH, option("Region", type=kind), shipping)
        message = only(document, "table-keys").message
        assert message.startswith('"Shipping" is always worth 0, as it is keyed by Region')

    def test_a_text_needs_no_variants(self):
        engraving = table("Engraving", ["@text"], [("*", 5)])
        assert findings(project(base(9), option("Text", type="text-input"), engraving)) == []


class TestEdges:
    def test_a_size_beyond_the_grid(self):
        finding = only(project(WIDTH, table("Rail", ["width"], [(600, 5), (1000, 6)])), "fails")
        assert finding.message == (
            '"Rail" has no price for Width above 1000 mm, but Width can be 1001 mm, '
            "so shoppers cannot buy that."
        )
        assert finding.example["variables"] == {"width": 1001}

    @pytest.mark.parametrize(("match", "side"), [("from", "below 600 mm"), ("exact", "between")])
    def test_other_ways_of_matching(self, match, side):
        rows = [(600, 5), (1200, 6)] + [(300, 4)] * (match == "exact")
        document = project(WIDTH, table("Rail", [f"width:{match}"], rows))
        assert f"Width {side}" in only(document, "fails").message

    @pytest.mark.parametrize(
        ("last_break", "no_match", "code"),
        [(1000, "error", "fails"), (1000, "zero", "table-hole"), (1200, "error", "unused-block")],
    )
    def test_a_wildcard_beside_breaks_never_matches(self, last_break, no_match, code):
        rail = table("Rail", ["width"], [(last_break, 5), ("*", 9)], tableNoMatch=no_match)
        assert "empty or * never matches" in only(project(base(1), WIDTH, rail), code).message

    def test_a_wildcard_alone_in_its_column_is_fine(self):
        rows = [("oak", 1200, 5), ("ash", "*", 6), ("elm", "", 7)]
        assert findings(project(WIDTH, WOOD, table("Rail", ["@wood", "width"], rows))) == []


class TestFails:
    def test_two_divisions_are_two_causes(self):
        document = project(WIDTH, formula="width + 0 / (width - 400) + 0 / (width - 500)")
        assert [f.example["variables"]["width"] for f in findings(document)] == [400, 500]

    @pytest.mark.parametrize(
        ("formula", "cause"),
        [
            ("@Base + @Small + @Parts", '"Top" is -70 for Wood "oak".'),
            ("2 * net", '"Top" is -70 for Wood "oak".'),
            ("2 * (@Base + @Small - 60)", "at @Base + @Small - 60 in the price formula."),
        ],
    )
    def test_a_total_below_zero_names_what_takes_it_there(self, formula, cause):
        top = table("Top", ["@wood"], [("oak", -70), ("*", 5)], groupId="parts")
        net = variable("Net", formula="@Base + @Top")
        blocks = WOOD, base(50), flat("Small", -1), group("Parts"), top, net
        finding = findings(project(*blocks, formula=formula))[0]
        assert (finding.code, finding.message[-len(cause) :]) == ("fails", cause)

    def test_a_rule_that_cannot_be_decided(self):
        document = project(WIDTH, formula="width", rules=[rule("1 / (width - 700) > 5", "forbid")])
        assert "Division by zero" in only(document, "fails").message

    def test_a_guarded_division_and_an_allowed_credit_are_fine(self):
        count = variable("Count", 0, min=0, max=9, step=1)
        assert findings(project(count, formula="IF(count, 5 * count / count, 1)")) == []
        assert findings(project(base(-5), allowNegative=True)) == []

    def test_when_nothing_can_be_bought_that_is_all_it_says(self):
        document = project(base(5), WOOD, rules=[rule("true", "forbid", message="Closed.")])
        assert only(document, "fails").message.endswith("refused: Closed.")
        assert audited(document).configurations == 0

    def test_a_private_variable_with_no_value(self):
        document = project(variable("Margin", private=True), formula="margin")
        assert "Margin needs a value" in only(document, "fails").message

    def test_a_column_that_belongs_to_no_option(self):
        document = project(table("Top", ["@"], [("oak", 5)]))
        assert "belongs to no option" in only(document, "table-hole").message


class TestFalls:
    @pytest.mark.parametrize("slip", [25, 2500])
    def test_a_slipped_decimal_is_one_finding_that_names_its_cell(self, slip):
        finding = only(blind({(900, 1500): slip}), "larger-costs-less")
        assert finding.message.endswith(
            'In "Blind", check the price for Width up to 900 mm and Drop up to 1500 mm. '
            "If it is meant, dismiss this finding."
        )
        sizes = finding.to_json()["suspect"]["variables"]
        assert (600 < sizes["width"] <= 900, 1000 < sizes["drop"] <= 1500) == (True, True)

    def test_a_volume_discount(self):
        document = project(QUANTITY, formula="TIER(quantity, 10, 10, 8, 100, 6)")
        assert only(document, "larger-costs-less").message == (
            "The price falls from $100.00 to $88.00 as Quantity goes from 10 to 11. "
            "Check the step made by TIER(quantity, 10, 10, 8, 100, 6) in the price formula. "
            "If it is meant, dismiss this finding."
        )

    def test_a_threshold_on_an_area_is_one_finding_for_both_sides(self):
        document = project(WIDTH, DROP, formula="width * drop / IF(width * drop > 1e6, 1010, 1000)")
        only(document, "larger-costs-less")

    def test_a_threshold_is_quoted_with_its_brackets_and_its_place(self):
        rate = variable("Rate", formula="IF((width + 5) * 2 >= (900 + 1), 1, 2)")
        finding = only(project(WIDTH, rate, formula="width * rate"), "larger-costs-less")
        assert 'made by (width + 5) * 2 >= (900 + 1) in "Rate".' in finding.message

    def test_a_box_that_costs_less_than_its_loose_pieces(self):
        document = project(QUANTITY, formula="FLOOR(quantity / 12) * 20 + quantity % 12 * 2")
        assert "$22.00 to $20.00" in only(document, "larger-costs-less").message

    def test_a_size_that_only_ever_lowers_the_price(self):
        only(project(WIDTH, formula="2000 - width"), "larger-costs-less")

    @pytest.mark.parametrize(
        ("other", "formula"),
        [
            (variable("Rabatt", 0, min=0, max=50), "ROUND(100 * (1 - rabatt / 100), 2)"),
            (variable("Off", 0, min=0, max=50, unit="%"), "IF(off > 5, 80, 100)"),
            (variable("Notice", 2, min=1, max=30, step=1, unit="days"), "IF(notice < 5, 150, 100)"),
            (variable("Collect", False, type="boolean"), "100 - collect * 20"),
            (
                variable(
                    "Zone",
                    type="select",
                    options=[{"value": n, "label": "ABC"[n]} for n in range(3)],
                ),
                "100 + IF(zone == 1, 20, 0)",
            ),
            (QUANTITY, "SEGMENT(quantity, 10, 10, 8, 100, 6)"),
            (QUANTITY, "MIN(quantity * 10, 500)"),
        ],
    )
    def test_what_is_no_size_or_does_not_fall(self, other, formula):
        assert findings(project(other, formula=formula)) == []


class TestZeroAndCost:
    def test_a_free_plan_is_one_finding_whatever_is_free_with_it(self):
        document = project(
            table("Plans", ["@plan"], [("free", 0), ("pro", 9)]),
            table("Colours", ["@wood"], [("oak", 0), ("ash", 0), ("elm", 2)]),
            option("Plan", "pro", "free"),
            WOOD,
        )
        message = 'The price is $0.00 for Plan "free", where "Plans" is 0.'
        assert only(document, "zero-price").message == message

    def test_a_free_cell_is_not_also_a_fall(self):
        only(blind({(900, 1500): 0}), "zero-price")

    def test_a_free_plan_and_a_quantity_of_none_are_two(self):
        quantity = variable("Quantity", 1, min=0, max=5, step=1)
        document = project(WOOD, quantity, formula='IF(@Wood == "oak", 0, 5) * quantity')
        assert codes(document) == ["zero-price"] * 2

    def test_the_cost_is_compared_with_the_price_net_of_tax(self):
        def shop(cost):
            blocks = base(120), flat("Cost", cost)
            tax = {"taxEnabled": True, "taxRate": 20, "taxMode": "inclusive"}
            return {**project(*blocks, formula="@Base", **tax), "costBlockId": "cost"}

        assert findings(shop(100)) == []
        assert only(shop(101), "below-cost").message == (
            "The price is $100.00 before tax for the default configuration, "
            'but "Cost" is $101.00: a loss of $1.00.'
        )

    def test_a_loss_names_the_variants_that_make_one_though_they_are_the_default(self):
        prices = table("Price", ["@wood"], [("oak", 5), ("ash", 6), ("elm", 9)])
        document = project(WOOD, prices, flat("Cost", 7), formula="@Price")
        assert only({**document, "costBlockId": "cost"}, "below-cost").message == (
            'The price is $5.00 for Wood "oak", but "Cost" is $7.00: a loss of $2.00. '
            'Every loss that was found has Wood "oak" or "ash".'
        )

    def test_a_cost_that_is_gone_or_unknown_is_reported_and_not_passed_over(self):
        gone = {**project(base(5)), "costBlockId": "cost"}
        assert "no longer exists" in only(gone, "below-cost").message
        costs = table("Cost", ["@wood"], [("oak", 1), ("ash", 1)])
        unknown = {**project(base(5), WOOD, costs, formula="@Base"), "costBlockId": "cost"}
        assert 'The cost of Wood "elm" is not known' in only(unknown, "below-cost").message


class TestDeadAndUnused:
    def test_a_rule_that_holds_over_a_variables_whole_range(self):
        rules = [rule("width < 5000", "hide", "wood", "ash", "elm")]
        finding = only(project(WIDTH, WOOD, formula="width", rules=rules), "dead-option")
        assert finding.message == (
            'Nobody can choose "ash" and "elm" in Wood, whatever else they choose. '
            "A rule hides it when width < 5000."
        )

    def test_a_variant_that_can_be_made_in_no_size(self):
        rows = [(wood, width, 5) for wood in ("oak", "ash", "elm") for width in (900, 1200)]
        rates = table("Rate", ["@wood", "width"], rows)
        for row in rates["tableRows"][3:]:  # the wider ash, and all elm
            del row["priceAdjustment"]
            row["unavailable"] = True
        assert only(project(WIDTH, WOOD, rates), "dead-option").message == (
            'Nobody can choose "elm" in Wood, whatever else they choose. '
            "A price table says that it cannot be made."
        )

    def test_a_variant_for_one_width_alone_or_for_staff_is_alive(self):
        trade = variable("Trade", False, type="boolean", private=True)
        rules = [
            rule("width != 777", "disable", "wood", "ash"),
            rule("!trade", "hide", "wood", "elm"),
        ]
        assert findings(project(WIDTH, WOOD, trade, formula="width", rules=rules)) == []

    def test_a_variant_for_large_orders_alone_is_alive(self):
        rates = table("Rate", ["@wood"], [("oak", 900), ("ash", 800), ("elm", "0.01")])
        rules = [rule('@Wood == "elm" && quantity * @Rate < 5000', "forbid")]
        document = project(WOOD, QUANTITY, rates, formula="quantity * @Rate", rules=rules)
        report = audited(document)
        assert (report.configurations, report.findings) == (3, [])

    def test_a_module_that_can_never_be_added(self):
        walls = option("Walls", "glass", "oak", type="modular")
        document = project(base(5), walls, rules=[rule('HAS(@Walls, "oak")', "forbid")])
        assert '"oak" in Walls' in only(document, "dead-option").message

    def test_what_only_an_unused_block_uses_is_not_told_again(self):
        rail = table("Rail", ["width"], [(1200, 5)], groupId="parts")
        document = project(base(5), group("Parts"), rail, WIDTH, formula="@Base")
        assert only(document, "unused-block").message.startswith('"Parts" never affects a price')

    @pytest.mark.parametrize("formula", ["width + @Fee * 0", "width + IF(width > 1200, @Fee, 0)"])
    def test_a_block_in_the_formula_that_no_price_would_miss(self, formula):
        only(project(WIDTH, flat("Fee", 5), formula=formula), "unused-block")

    @pytest.mark.parametrize(
        "document",
        [
            project(base(5), flat("Old", 3, enabled=False), formula="@Base"),
            project(base(5), WIDTH, rules=[rule("width > 900", "on-request")]),
            project(group("Parts"), base(5, groupId="parts"), formula="@Base"),
            project(base(0), flat("Fee", 5), flat("Factor", 1), formula="@Base + @Fee * @Factor"),
            project(WIDTH, flat("Fee", 5), formula="width + IF(width == 1200, @Fee, 0)"),
            project(
                base(5),
                flat("Rush", 3),
                variable("Urgent", False, type="boolean", private=True),
                formula="@Base + IF(urgent, @Rush, 0)",
            ),
        ],
        ids=["disabled", "in a rule", "folder", "0 and 1", "one width", "for staff"],
    )
    def test_blocks_that_have_their_use(self, document):
        assert findings(document) == []


class TestDismissing:
    def dismissing(self, document, finding):
        return audited({**document, "dismissedFindings": [{"id": finding.id}]})

    def test_it_outlasts_new_prices_and_names(self):
        finding = only(blind({(900, 1500): 25}), "larger-costs-less")
        edited = blind({(900, 1500): 26}, base(10))
        edited["pricingBlocks"][2]["name"] = "Roller"
        report = self.dismissing(edited, finding)
        assert (report.passed, [each.id for each in report.dismissed]) == (True, [finding.id])

    def test_it_does_not_hide_another_cause(self):
        free = only(project(WOOD, table("P", ["@wood"], [("oak", 0), ("*", 5)])), "zero-price")
        slipped = project(WOOD, table("P", ["@wood"], [("oak", 0), ("ash", 0), ("*", 5)]))
        (finding,) = self.dismissing(slipped, free).findings
        assert 'Wood "ash"' in finding.message
