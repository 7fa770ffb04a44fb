"""How a grid's size bears on one calculation, and on the first price after an edit."""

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


def grid(rows: int) -> dict[str, object]:
    """About as wide as it is long, over the same range of sizes whatever its number of rows."""
    across = next(n for n in range(isqrt(rows), 0, -1) if rows % n == 0)
    widths, drops = (
        [EXTENT * n // of for n in range(1, of + 1)] for of in (across, rows // across)
    )
    cells = [(w, d, f"{(w + d) // 100}.{w % 97:02}") for w in widths for d in drops]
    sizes = variable("Width", 1), variable("Drop", 1)
    return project(
        base(10), *sizes, table("Grid", ["width", "drop"], cells), formula="@Base + @Grid"
    )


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


def main() -> None:
    times = in_turns({str(rows): one_calculation(rows) for rows in (100, 100_000)}, 15)
    ratio = times["100000"] / times["100"]
    figure = f"{times['100000']:.0f} µs against {times['100']:.0f} µs, {ratio:.2f}x"
    verdict("A calculation on 100,000 rows against 100", figure, "at most 1.3x", ratio <= 1.3)
    with tempfile.TemporaryDirectory() as folder:
        edits(Path(folder))


if __name__ == "__main__":
    main()
