"""Random projects that are clean by construction, and ways to plant one fault in them."""

from itertools import accumulate, pairwise

from tests.documents import base, flat, option, project, rule, table, variable


class Shop:
    """A made-to-measure product. Every price is positive, and rises with every size."""

    def __init__(self, random, spare_options=0):
        self.random = random
        self.fabrics = [f"fabric{n}" for n in range(random.randint(2, 3))]
        self.extras = [f"extra{n}" for n in range(random.randint(2, 3))]
        self.step = random.choice([1, 5, 10])
        self.widths, self.drops = (self._rising(3, 4, 200, 100) for _ in range(2))
        self.prices = {
            (fabric, width, drop): 100 + 20 * index + 9 * column + 7 * row + random.randint(0, 5)
            for index, fabric in enumerate(self.fabrics)
            for column, width in enumerate(self.widths)
            for row, drop in enumerate(self.drops)
        }
        self.extra_prices = {extra: random.randint(0, 30) for extra in self.extras}
        self.spare = [[f"v{n}" for n in range(6)] for _ in range(spare_options)]
        self.blocks = []
        self.terms = random.sample(
            [
                "SEGMENT(width, 0.02, 300, 0.01)",
                f"IF(area > {random.randint(5, 30)} / 100, 12, 0)",
                "CEIL(drop, 100) / 50",
                "MAX(width - 350, 0) / 4",
                'IF(@Fabric == "fabric1", 3, 0)',
            ],
            2,
        )
        self.rules = random.sample(
            [
                rule('@Fabric == "fabric0"', "disable", "extras", "extra1"),
                rule('HAS(@Extras, "extra0") && HAS(@Extras, "extra1")', "forbid"),
                rule(f"width > {self.widths[-2]}", "hide", "extras", "extra0"),
                rule("quantity > 50", "on-request"),
            ],
            random.randint(0, 3),
        )
        self.factor = "quantity"
        self.cost = "area * 20 + 40"
        self.most_width = self.widths[-1]

    def _rising(self, fewest, most, first, gap):
        count = self.random.randint(fewest, most)
        return list(
            accumulate([first, *(gap * self.random.randint(1, 2) for _ in range(count - 1))])
        )

    def any_cell(self):
        return self.random.choice(list(self.prices))

    def document(self):
        spare = [
            block
            for n, values in enumerate(self.spare)
            for block in (
                option(f"Spare{n}", *values),
                table(f"Price{n}", [f"@spare{n}"], [(v, i) for i, v in enumerate(values)]),
            )
        ]
        terms = ["@Grid", "@Extra", *self.terms, *(f"@Price{n}" for n in range(len(self.spare)))]
        document = project(
            option("Fabric", *self.fabrics),
            option("Extras", *self.extras, type="checkbox"),
            variable("Width", 200, min=100, max=self.most_width, step=self.step),
            variable("Drop", 200, min=100, max=self.drops[-1], step=self.step),
            variable("Quantity", 1, min=1, step=1),
            variable("Area", formula="width * drop / 1000000"),
            variable("Cost", formula=f"({self.cost}) * quantity", private=True),
            table("Grid", ["@fabric", "width", "drop"], [(*k, p) for k, p in self.prices.items()]),
            table("Extra", ["@extras"], self.extra_prices.items()),
            *spare,
            *self.blocks,
            formula=f"({' + '.join(terms)}) * {self.factor}",
            rules=self.rules,
        )
        return {**document, "costBlockId": "cost"}


def division_by_zero(shop):
    # The jump is too small to show in cents, so the division is all that is wrong.
    width = shop.random.randrange(110, shop.widths[-1], 10)
    shop.terms.append(f"ROUND(0.0001 / (width * 2 - {width * 2}), 2)")


def below_zero(shop):
    shop.extra_prices[shop.random.choice(shop.extras)] = -5000


def beyond_the_grid(shop):
    shop.most_width += shop.step


def missing_cell(shop):
    del shop.prices[shop.any_cell()]


def missing_variant(shop):
    del shop.extra_prices[shop.random.choice(shop.extras)]


def slipped_decimal(shop):
    smaller, larger = shop.random.choice(list(pairwise(shop.widths)))
    fabric, _, drop = shop.any_cell()
    shop.prices[fabric, smaller, drop] *= 10
    assert shop.prices[fabric, smaller, drop] > shop.prices[fabric, larger, drop]


def volume_cliff(shop):
    shop.factor = f"TIER(quantity, 1, {shop.random.randint(12, 40)}, 0.85)"


def free_fabric(shop):
    shop.factor += f' * (@Fabric != "{shop.random.choice(shop.fabrics)}")'


def dear_fabric(shop):
    shop.cost += f' + IF(@Fabric == "{shop.random.choice(shop.fabrics)}", 110, 0)'
    shop.prices = {key: price // 2 + 10 for key, price in shop.prices.items()}
    shop.terms = []


def contradicting_rules(shop):
    extra = shop.random.choice(shop.extras)
    shop.rules.append(rule('@Fabric == "fabric1"', "disable", "extras", extra))
    shop.rules.append(rule(f'@Fabric != "fabric1" && HAS(@Extras, "{extra}")', "forbid"))


def forgotten_block(shop):
    shop.blocks.append(shop.random.choice([flat("Fitting", 40), base(25), variable("Depth", 3)]))


FAULTS = {
    division_by_zero: "fails",
    below_zero: "fails",
    beyond_the_grid: "fails",
    missing_cell: "table-hole",
    missing_variant: "table-hole",
    slipped_decimal: "larger-costs-less",
    volume_cliff: "larger-costs-less",
    free_fabric: "zero-price",
    dear_fabric: "below-cost",
    contradicting_rules: "dead-option",
    forgotten_block: "unused-block",
}
