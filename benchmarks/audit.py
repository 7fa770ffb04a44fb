"""How long a large audit takes, and what shoppers notice of it. Run it with `make bench`."""

import http.client
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

from cpq import demos, exact_json
from cpq.audit import audit
from cpq.exchange.files import open_file
from tests.server import Server, serving

LARGEST = Path(__file__).parents[2] / "shared" / "data" / "pricing2yaml" / "tsc25__zoom__2024.yml"
RUNS = 3


def connect(server: Server) -> http.client.HTTPConnection:
    return http.client.HTTPConnection(server.url.removeprefix("http://"))


def time_shoppers(what: str, server: Server, goes_on: Callable[[], bool]) -> None:
    """One shopper, who asks for a price every 10 ms."""
    connection, times = connect(server), []
    while goes_on():
        start = time.perf_counter()
        connection.request(
            "POST", "/api/v1/projects/desk/pricing-blocks/calculate", "{}", keyed(server)
        )
        response = connection.getresponse()
        response.read()
        assert response.status == 200
        times.append((time.perf_counter() - start) * 1000)
        time.sleep(0.01)
    slow = statistics.quantiles(times, n=100)[-1]
    print(f"{what:<28} median {statistics.median(times):5.1f} ms   99th percentile {slow:5.1f} ms")


def keyed(server: Server) -> dict[str, str]:
    return {"Authorization": f"Bearer {server.key}"}


def run_audit(server: Server, project_id: str) -> None:
    connection = connect(server)
    connection.request("POST", f"/api/v1/projects/{project_id}/audit", None, keyed(server))
    assert exact_json.decode(connection.getresponse().read())["audit"]["exhaustive"]


def main() -> None:
    if not LARGEST.exists():
        print("Skipped: ../shared/data/pricing2yaml is not there.")
        return
    project = open_file(LARGEST).project
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        report = audit(project)
        times.append(time.process_time() - start)
    print(f"{report.configurations:,} configurations: {statistics.median(times):.1f} s of CPU time")

    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server:
        server.publish(demos.load("desk").document)
        project_id = server.publish(project.document)
        end = time.monotonic() + 5
        time_shoppers("A price, with no audit", server, lambda: time.monotonic() < end)
        for count in (1, 4):
            audits = [
                threading.Thread(target=run_audit, args=(server, project_id)) for _ in range(count)
            ]
            start = time.monotonic()
            for thread in audits:
                thread.start()
            time_shoppers(f"A price, during {count} at once", server, audits[-1].is_alive)
            for thread in audits:
                thread.join()
            print(f"{f'{count} at once, over HTTP':<28} {time.monotonic() - start:.1f} s")


if __name__ == "__main__":
    main()
