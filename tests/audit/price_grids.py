"""Random price lists that are clean by construction, in the shapes that suppliers' lists have."""

from decimal import Decimal
from itertools import accumulate, product
from math import prod, sqrt


def _even(random, count):
    first, gap = random.choice([200, 400, 600, 1000]), random.choice([100, 200, 300, 500])
    return [first + gap * n for n in range(count)]


def _uneven(random, count):
    gaps = (random.choice([50, 100, 200, 400, 800]) for _ in range(count - 1))
    return list(accumulate([random.choice([300, 600]), *gaps]))


def _quantities(random, count):
    start = random.randint(0, 2)
    return [1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10000, 25000, 50000][start:][:count]


def _motor_from_the_middle(sizes, ranks):
    return (40 + 30 * prod(sizes) / 1000 ** len(sizes)) * (2 if ranks[0] > 1 else 1)


SHAPES = {
    "by length": (_even, lambda sizes, _: 15 + sum(sizes) / 40),
    "by area": (_even, lambda sizes, _: 30 * prod(size / 1000 for size in sizes)),
    "fixed part and area": (_uneven, lambda sizes, _: 20 + 45 * prod(s / 1000 for s in sizes)),
    "minimum charge": (_uneven, lambda sizes, _: max(49, 60 * prod(s / 1000 for s in sizes))),
    "by volume": (_uneven, lambda sizes, _: 90 * prod(size / 1000 for size in sizes) ** 3 + 1),
    "doubling": (_even, lambda _, ranks: 5 * 2 ** sum(ranks)),
    "trebling": (_uneven, lambda _, ranks: 3 ** (1 + sum(ranks))),
    "by band": (_uneven, lambda _, ranks: 30 + 8 * sum(ranks)),
    "with a jump": (_even, _motor_from_the_middle),
    "print run": (_quantities, lambda sizes, _: 12 + 2 * sizes[0] ** 0.85 * sqrt(prod(sizes[1:]))),
    "unit price": (_quantities, lambda sizes, ranks: (9 + 3 * sum(ranks[1:])) / sizes[0] ** 0.15),
    "shared set-up": (_quantities, lambda sizes, ranks: 1 + sum(ranks[1:]) + 60 / sizes[0]),
}


def clean_prices(random, shape, *counts):
    """By sizes, prices that are up to 3% off their curve, as rounded and haggled ones are."""
    make_breaks, curve = SHAPES[shape]
    breaks = [make_breaks(random, count) for count in counts]
    roughness = random.choice([0, 0.03]) * (shape != "minimum charge")
    prices = {}
    for ranks in product(*map(range, counts)):
        sizes = tuple(line[rank] for line, rank in zip(breaks, ranks, strict=True))
        price = curve(sizes, ranks) * (1 + random.uniform(-roughness, roughness))
        prices[sizes] = Decimal(f"{price:.2f}")
    return prices
