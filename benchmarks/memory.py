"""A worker's resident memory on Linux, with the demos loaded and as more projects are used."""

import os
import re
import tempfile
from pathlib import Path

from benchmarks.grids import grid
from benchmarks.measuring import verdict
from cpq import demos
from tests.server import Server, serving

CACHE_MEGABYTES = 64


def worker_megabytes(server: Server) -> float:
    """The worker is the server's largest child."""
    tasks = Path(f"/proc/{server.process.pid}/task").iterdir()
    children = [pid for task in tasks for pid in (task / "children").read_text().split()]
    statuses = [Path(f"/proc/{pid}/status").read_text() for pid in children]
    return max(int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) for status in statuses) / 1024


def use(server: Server, project_id: str) -> None:
    server.api("GET", f"/projects/{project_id}/storefront")
    server.api("POST", f"/projects/{project_id}/pricing-blocks/calculate", {})


def main() -> None:
    os.environ["CPQ_MODEL_CACHE_MEGABYTES"] = str(CACHE_MEGABYTES)
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), "--demo") as server:
        for demo_id in demos.IDS:
            use(server, demo_id)
        start = worker_megabytes(server)
        verdict("With the demos loaded", f"{start:.0f} MB", "under 150 MB", start < 150)
        documents = [*map(demos.document, demos.IDS), grid(1000)]
        for number in range(1, 2001):
            document = {**documents[number % len(documents)], "id": f"copy-{number}"}
            use(server, server.api("POST", "/projects", document)["project"]["id"])
            if number % 1000 == 0:
                more = worker_megabytes(server) - start
                target = f"bounded by the cache's {CACHE_MEGABYTES} MB"
                figure = f"{start + more:.0f} MB, {more:.0f} MB more"
                verdict(f"With {number:,} projects in use", figure, target, more <= CACHE_MEGABYTES)


if __name__ == "__main__":
    main()
