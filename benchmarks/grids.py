"""Times a calculation, an edit and the first price after it, in projects with large tables."""

import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import count, cycle
from math import isqrt
from pathlib import Path

import cpq
from benchmarks.measuring import in_turns, microseconds, verdict
from tests.documents import base, project, table, variable
from tests.server import Server, serving

EXTENT = 100_000


def grid(rows: int, tables: int = 1) -> dict[str, object]:
    """A project with so many rows in all, in grids that are about as wide as they are long."""
    each = rows // tables
    across = next(n for n in range(isqrt(each), 0, -1) if each % n == 0)
    widths, drops = (
        [EXTENT * n // of for n in range(1, of + 1)] for of in (across, each // across)
    )
    cells = [(w, d, f"{(w + d) // 100}.{w % 97:02}") for w in widths for d in drops]
    names = ["Grid", *(f"Grid{n}" for n in range(2, tables + 1))]
    grids = (table(name, ["width", "drop"], cells) for name in names)
    formula = " + ".join(f"@{name}" for name in ("Base", *names))
    return project(base(10), variable("Width", 1), variable("Drop", 1), *grids, formula=formula)


def one_calculation(rows: int) -> Callable[[], float]:
    loaded, chance = cpq.load(grid(rows)), random.Random(1)
    sizes = cycle(
        [{key: chance.randint(1, EXTENT) for key in ("width", "drop")} for _ in range(5000)]
    )
    return microseconds(lambda: loaded.calculate(variables=next(sizes)), 1000)


def after_edit(editor: Server, pricer: Server, path: str, prices: count) -> tuple[float, float]:
    """The milliseconds of an edit, and of the first price after it."""
    price, start = next(prices), time.perf_counter()
    editor.api("PUT", f"{path}/pricing-blocks/base", {"basePrice": price})
    edited = time.perf_counter()
    reply = pricer.api("POST", f"{path}/pricing-blocks/calculate", {})
    assert reply["basePrice"] == price
    return (edited - start) * 1000, (time.perf_counter() - edited) * 1000


def edits(folder: Path) -> None:
    prices = count(11)
    with serving(folder) as editor, serving(folder) as other:
        paths = {
            rows: f"/projects/{editor.api('POST', '/projects', grid(rows))['project']['id']}"
            for rows in (10_000, 100_000)
        }

        def timed(pricer: Server, part: int) -> tuple[float, float]:
            def one(path: str) -> float:
                return after_edit(editor, pricer, path, prices)[part]

            times = in_turns({str(rows): partial(one, path) for rows, path in paths.items()}, 5)
            return times["10000"], times["100000"]

        print(
            "  The edit itself: {:.0f} ms at 10,000 rows, {:.0f} ms at 100,000".format(
                *timed(editor, 0)
            )
        )
        for where, pricer in (("the same worker", editor), ("another worker", other)):
            small, large = timed(pricer, 1)
            what = f"First price after an edit, on {where}"
            verdict(f"{what}, 10,000 rows", f"{small:.1f} ms", "under 100 ms", small < 100)
            figure = f"{large:.1f} ms, {large / small:.1f}x"
            verdict(f"{what}, 100,000 rows", figure, "at most 12x", large <= 12 * small)


def patch_time(server: Server, path: str, pointer: str, prices: count) -> float:
    """The milliseconds of setting one price by a patch."""
    revision = {"If-Match": str(server.api("GET", f"{path}/summary")["revision"])}
    start = time.perf_counter()
    server.api("PATCH", path, [{"op": "replace", "path": pointer, "value": next(prices)}], revision)
    return (time.perf_counter() - start) * 1000


def patches(folder: Path) -> None:
    cell, prices = "/pricingBlocks/3/tableRows/500/priceAdjustment", count(11)
    with serving(folder) as editor, serving(folder) as other:
        for tables in (1, 100):
            path = f"/projects/{editor.publish(grid(100_000, tables))}"
            on_editor = partial(patch_time, editor, path, prices=prices)
            rivals = {
                "the base price": partial(on_editor, "/pricingBlocks/0/basePrice"),
                "one cell": partial(on_editor, cell),
                "one cell, on a worker that is behind": partial(
                    patch_time, other, path, cell, prices
                ),
                "the base price, on a worker that is behind": partial(
                    on_editor, "/pricingBlocks/0/basePrice"
                ),
            }
            for what, took in in_turns(rivals, 9).items():
                where = f"100,000 rows in {tables} table{'s' * (tables > 1)}"
                verdict(f"{where}: {what}", f"{took:.0f} ms", "under 200 ms", took < 200)


def main() -> None:
    times = in_turns({str(rows): one_calculation(rows) for rows in (100, 100_000)}, 15)
    ratio = times["100000"] / times["100"]
    figure = f"{times['100000']:.0f} µs against {times['100']:.0f} µs, {ratio:.2f}x"
    verdict("A calculation on 100,000 rows against 100", figure, "at most 1.3x", ratio <= 1.3)
    for measure in (edits, patches):
        with tempfile.TemporaryDirectory() as folder:
            measure(Path(folder))


if __name__ == "__main__":
    main()
