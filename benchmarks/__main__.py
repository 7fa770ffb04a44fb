"""`make bench` runs them all, and `make bench ARGS="formulas serving"` some."""

import subprocess
import sys

NAMES = (
    "formulas", "grids", "serving", "request_profile", "memory", "customers", "widget",
    "builder_table", "import_table", "audit", "limits",
)  # fmt: skip

for name in sys.argv[1:] or NAMES:
    print(f"\n{name}", flush=True)
    # Each in a process of its own, so that none inherits another's memory.
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
