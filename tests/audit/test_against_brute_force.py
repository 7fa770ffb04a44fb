"""Random small projects, each also priced at every value of everything through the public call."""

from contextlib import suppress
from itertools import chain, combinations, product
from random import Random

import pytest

import cpq
from cpq.audit import audit
from tests.documents import base, option, project, request, rule, table, variable

SINGLES = {"wood": ["oak", "ash", "elm", "fir"], "legs": ["short", "long"]}
TICKS = ["lamp", "tray", "hook"]
WIDTHS, DROPS = range(10, 40, 3), range(1, 6)


def condition(random, about):
    def simple():
        return random.choice(
            {
                "wood": [f'@Wood {random.choice(["==", "!="])} "{random.choice(["oak", "ash"])}"'],
                "legs": ['@Legs == "long"'],
                "extras": [
                    f'{random.choice(["", "!"])}HAS(@Extras, "{random.choice(TICKS[:2])}")',
                    f"COUNT(@Extras) {random.choice(['>', '<', '=='])} {random.randint(1, 2)}",
                ],
                "size": [
                    f"width / 2 > {random.randint(4, 20)}",
                    f"width * drop >= {random.randint(10, 190)}",
                    f"drop == {random.choice(DROPS)}",
                ],
            }[random.choice(about)]
        )

    return simple() + (
        f" {random.choice(['&&', '||'])} {simple()}" if random.random() < 0.5 else ""
    )


def random_project(random):
    everything = ["wood", "legs", "extras", "size"]
    makers = [
        lambda: rule(condition(random, everything), "forbid"),
        lambda: rule(condition(random, everything), "on-request"),
        lambda: rule(condition(random, everything), "disable", "extras", random.choice(TICKS)),
        lambda: rule(condition(random, ["legs", "size"]), "disable", "wood", "ash"),
        lambda: rule(condition(random, ["wood", "size"]), "hide", "legs"),
        lambda: rule(condition(random, ["wood", "legs"]), "hide", "extras"),
        lambda: rule(condition(random, ["size"]), "hide", "wood", "oak"),
    ]
    terms = [
        "@Prices",
        f"IF({condition(random, everything)}, {random.randint(-40, 40)}, 0)",
        f"IF({condition(random, ['size'])}, {random.randint(-40, 40)}, 0)",
        f"TIER(width + 2, 3, {random.randint(10, 40)}, 2)",
        f"MIN(width * drop, {random.randint(20, 150)})",
    ]
    breaks = [(size, random.randint(1, 50)) for size in (random.randint(10, 36), 40)]
    return project(
        option("Wood", *SINGLES["wood"]),
        option("Legs", *SINGLES["legs"]),
        option("Extras", *TICKS, type="checkbox", required=random.random() < 0.2),
        base(100),
        variable("Width", 16, min=10, max=38, step=3),
        variable("Drop", 2, min=1, max=5, step=1),
        table("Prices", ["width"], breaks),
        formula=" + ".join(["@Base", *random.sample(terms, 3)]),
        rules=[random.choice(makers)() for _ in range(random.randint(0, 4))],
    )


def brute_force(loaded):
    """The combinations that come out, whatever is sent, and all the totals."""
    subsets = chain.from_iterable(combinations(TICKS, size) for size in range(len(TICKS) + 1))
    valid, totals = set(), set()
    for wood, legs, ticks, width, drop in product(*SINGLES.values(), subsets, WIDTHS, DROPS):
        body = request(loaded, wood=wood, legs=legs, extras=ticks, width=width, drop=drop)
        with suppress(cpq.ConfigurationError):  # only rules refuse anything in these projects
            result = loaded.calculate(**body)
            valid.add(repr(result.configuration["selections"]))
            totals.add(result.total_price)
    return valid, totals - {None}


@pytest.mark.parametrize("seed", range(5))
def test_the_count_the_range_and_the_dead_variants_are_those_of_brute_force(seed):
    loaded = cpq.load(random_project(Random(seed)))
    valid, totals = brute_force(loaded)
    report = audit(loaded, budget=20_000)  # too little to try every width and drop
    assert report.exhaustive
    assert report.configurations == len(valid)
    assert report.min_price == min(totals, default=None)
    assert report.max_price == max(totals, default=None)

    values = [*SINGLES["wood"], *SINGLES["legs"], *TICKS]
    dead = {value for value in values if valid and f"'{value}'" not in "".join(valid)}
    told = [cause for f in report.findings if f.code == "dead-option" for cause in f.causes]
    assert {value for _, value in told} == dead
