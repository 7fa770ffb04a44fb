"""Calculating over HTTP with wrk, with the key check and the history, beside a bare Flask echo."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measuring import in_turns, verdict
from tests.server import Server, serving

CALCULATE = "/api/v1/projects/desk/pricing-blocks/calculate"
BODIES = [
    {"selections": {"dropdownSelections": {"blk_wood": wood}}, "variables": {"width": width}}
    for wood in ("oak", "walnut")
    for width in range(80, 201, 10)
]
SECONDS = 2

_ECHO = (sys.executable, "-m", "benchmarks.echo")
_SCRIPT = """
local bodies, requests, turn = {%s}, {}, 0
function init()
  wrk.headers["Content-Type"] = "application/json"
  for n, body in ipairs(bodies) do requests[n] = wrk.format("POST", nil, nil, body) end
end
function request() turn = turn + 1; return requests[turn %% #requests + 1] end
function done(summary, latency)
  local failed = summary.errors.status + summary.errors.timeout + summary.errors.read
  print(summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000, failed)
end
"""


def wrk(server: Server, path: str, bodies: list, connections: int, p99s: list[float]) -> float:
    """Requests a second. The 99th percentile, in milliseconds, is added to `p99s`."""
    script = server.folder / "requests.lua"
    script.write_text(_SCRIPT % ", ".join(f"[=[{json.dumps(body)}]=]" for body in bodies))
    options = ["-t1", f"-c{connections}", f"-d{SECONDS}s", "-s", script]
    command = ["wrk", *options, "-H", f"Authorization: Bearer {server.key}", server.url + path]
    rate, p99, failed = map(float, subprocess.check_output(command).split()[-3:])
    assert not failed, f"{failed:.0f} requests to {path} failed"
    p99s.append(p99)
    return rate


def compare(cpq: Server, echo: Server) -> None:
    batch = {"items": [BODIES[n % len(BODIES)] for n in range(1000)]}
    results = cpq.api("POST", f"{CALCULATE.removeprefix('/api/v1')}/batch", batch)["results"]
    assert all(result["success"] for result in results)
    p99s: list[float] = []
    rivals = {
        "echo": partial(wrk, echo, "/echo", BODIES, 8, []),
        "single": partial(wrk, cpq, CALCULATE, BODIES, 8, p99s),
        "batch": partial(wrk, cpq, f"{CALCULATE}/batch", [batch], 2, []),
    }
    rates = in_turns(rivals, 5)
    share, gain = rates["single"] / rates["echo"], rates["batch"] * 1000 / rates["single"]
    figure = f"{rates['single']:,.0f} a second against {rates['echo']:,.0f}, {share:.2f}"
    verdict("Calculate against an echo", figure, "at least 0.35", share >= 0.35)
    p99 = statistics.median(p99s[1:])
    verdict("Its p99 at 8 connections", f"{p99:.1f} ms", "under 10 ms", p99 < 10)
    figure = f"{rates['batch'] * 1000:,.0f} prices a second, {gain:.1f}x"
    verdict("Batches of 1,000 against single calls", figure, "at least 4x", gain >= 4)


def main() -> None:
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk. On Debian: apt-get install wrk")
    os.environ["PYTHONPATH"] = str(Path(__file__).parents[1])
    for options in ((), ("--threads", "1")):
        print(" ", " ".join(["cpq serve", *options]))
        with (
            tempfile.TemporaryDirectory() as ours,
            tempfile.TemporaryDirectory() as theirs,
            serving(Path(ours), "--demo", *options) as cpq,
            serving(Path(theirs), *options, command=_ECHO) as echo,
        ):
            compare(cpq, echo)


if __name__ == "__main__":
    main()
