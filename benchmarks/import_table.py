"""How long a price list takes to import over HTTP, and in how much memory. `make bench` runs it."""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from cpq.store.accounts import keys
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.documents import option, project, table, variable
from tests.exchange.sheets.files import ods, xls, xlsx

SIZES = (25_000, 50_000, 100_000)
FABRICS = [f"Fabric {letter}" for letter in "ABCDEFGHIJ"]
WIDTHS = range(400, 2400, 20)


def price(*keys: int) -> float:
    return hash(keys) % 200_000 / 100


def as_list(count: int) -> list[list[object]]:
    rows = [
        [fabric, width, drop, price(n, width, drop)]
        for n, fabric in enumerate(FABRICS)
        for width in WIDTHS
        for drop in range(500, 500 + count // 100, 10)
    ]
    return [["Fabric", "Width", "Drop", "Price"], *rows]


def as_grids(count: int) -> dict[str, list[list[object]]]:
    drops = range(500, 500 + count // 100, 10)
    return {
        fabric: [
            ["Drop \\ Width", *WIDTHS],
            *([drop, *(price(n, width, drop) for width in WIDTHS)] for drop in drops),
        ]
        for n, fabric in enumerate(FABRICS)
    }


WRITERS = {
    "CSV list": lambda count: "\n".join(",".join(map(str, r)) for r in as_list(count)).encode(),
    "XLSX list": lambda count: xlsx(as_list(count)),
    "ODS list": lambda count: ods(as_list(count)),
    "XLS grids": lambda count: xls(as_grids(count)),
}


def measure(file: Path, count: int) -> str:
    """In a process of its own, so that the peak memory is this import's alone."""
    app = create_app(Instance(folder=file.parent))
    with app.app_context():
        headers = {"Authorization": f"Bearer {keys.create({'name': 'benchmark'})[1]}"}
    client = app.test_client()
    blocks = option("Fabric", *FABRICS), variable("Width", 400), variable("Drop", 500)
    document = project(*blocks, table("Grid", ["@fabric", "width", "drop"], []))
    client.post("/api/v1/projects", json={**document, "id": "blind"}, headers=headers)
    data, figures = file.read_bytes(), []
    for name, outcome in (("import", b'"appeared":{"count":%d'), ("again", b'"unchanged":%d')):
        start, processor = time.perf_counter(), time.process_time()
        reply = client.post(
            "/api/v1/projects/blind/pricing-blocks/grid/import", data=data, headers=headers
        )
        seconds, processor = time.perf_counter() - start, time.process_time() - processor
        assert outcome % count in reply.data, reply.text[:500]
        figures.append(
            f"{name} {seconds:4.1f} s (CPU {processor:4.1f} s), {peak_megabytes():3.0f} MB"
        )
    return "   ".join(figures)


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1024 ** (2 if sys.platform == "darwin" else 1)


def main() -> None:
    server = multiprocessing.get_context("forkserver")
    with ProcessPoolExecutor(1, server, max_tasks_per_child=1) as pool:
        pool.submit(int).result()  # started while this process is still small
        for name, write in WRITERS.items():
            for count in SIZES if name.startswith("CSV") else SIZES[-1:]:
                with tempfile.TemporaryDirectory() as folder:
                    file = Path(folder) / "prices"
                    file.write_bytes(write(count))
                    print(
                        f"{name:<10}{count:>8,} rows   {pool.submit(measure, file, count).result()}"
                    )


if __name__ == "__main__":
    main()
