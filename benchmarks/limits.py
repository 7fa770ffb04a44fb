"""How long a server with 1 GB of memory takes to refuse each thing that is too large, on Linux.

Words on the command line pick the inputs whose names hold one of them.
"""

import http.client
import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.measuring import verdict
from cpq.exact_json import encode
from tests.documents import flat, project, table, variable
from tests.exchange.sheets.files import BY_WIDTH, Xml, ods, rewritten, xlsx, zipped
from tests.server import CPQ, Server, serving

CAPPED = ("sh", "-c", 'ulimit -d 1048576 && exec "$@"', "sh", *CPQ)
LARGE = 64 * 1024**2
NEARLY = LARGE - 100_000

CREATE, IMPORT = "/projects", "/projects/import"
PRICE = "/projects/blind/pricing-blocks/calculate"
BATCH = f"{PRICE}/batch"
SHEET = "/projects/blind/pricing-blocks/grid/import"
ROWS = [["Width", "Price"], [600, 10]]


def filled(start: bytes, piece: bytes, end: bytes = b"") -> bytes:
    return start + piece * (NEARLY // len(piece)) + end


def numbered(pattern: bytes, count: int) -> bytes:
    return b"".join(pattern % number for number in range(count))


def formula(text: object) -> bytes:
    return encode(project(formula=text))


def chain(length: int) -> bytes:
    links = [variable(f"V{n + 1}", formula=f"v{n} + 1") for n in range(length)]
    return encode(project(variable("V0", 0), *links))


def with_rows(count: int) -> bytes:
    grid = table("Grid", ["width"], [(width, 5) for width in range(count)])
    return encode(project(variable("Width", 1), grid))


def batch(item: dict[str, object], count: int = 1000) -> bytes:
    """Strict, so that unknown names are refused."""
    item = item and item | {"strict": True}
    return b'{"items":[%s]}' % b",".join([encode(item)] * count)


def aliases(first: bytes) -> bytes:
    doubled = b"".join(b"a%d: &a%d [*a%d, *a%d]\n" % (n + 1, n + 1, n, n) for n in range(50))
    return b"saasName: Notes\na0: &a0 %s\n%s" % (first, doubled)


def in_xlsx(before: bytes, start: bytes, piece: bytes, end: bytes = b"") -> bytes:
    """A small file that unpacks to just under the limit. With no price, it must be refused."""
    return rewritten(xlsx(ROWS[:1]), before, filled(start, piece, end) + before)


def ods_cell(attributes: str) -> Xml:
    return Xml(f'<table:table-cell {attributes} office:value-type="float" office:value="1"/>')


INPUTS: dict[str, tuple[str, Callable[[], bytes]]] = {
    "Formula of 5,001 tokens": (CREATE, lambda: formula("-" * 5000 + "1")),
    "Formula of 64 MB": (CREATE, lambda: formula("1+" * (NEARLY // 2))),
    "Formula of 101 brackets": (CREATE, lambda: formula("(" * 101 + "1" + ")" * 101)),
    "Formula chain of 101": (CREATE, lambda: chain(101)),
    "Formula chain of 1,999": (CREATE, lambda: chain(1999)),
    "Number of 51 digits": (CREATE, lambda: formula("0." + "1" * 51)),
    "Number of 64 MB, in a formula": (CREATE, lambda: formula("1" * NEARLY)),
    "Number of 64 MB, in JSON": (
        CREATE, lambda: filled(b'{"name":"A","settings":{"taxRate":0.', b"1", b"}}")),
    "Number 1e999999": (PRICE, lambda: b'{"variables":{"width":1e999999}}'),
    "Number 9^9^9": ("/projects/power/pricing-blocks/calculate", lambda: b"{}"),
    "Table of 200,001 rows": (CREATE, lambda: with_rows(200_001)),
    "Table of 1,000,000 rows": (CREATE, lambda: with_rows(1_000_000)),
    "Project of 2,001 blocks": (
        CREATE, lambda: encode(project(*(flat(f"B{n}", 1) for n in range(2001))))),
    "Calculation of 256 kB and a byte": (PRICE, lambda: b"{}".ljust(256 * 1024 + 1)),
    "Calculation of 64 MB": (PRICE, lambda: b"{}".ljust(LARGE)),
    "Document of 64 MB and a byte": (CREATE, lambda: b"{}".ljust(LARGE + 1)),
    "Batch of 1,001 items": (BATCH, lambda: batch({}, 1001)),
    "Batch of 64 MB of empty items": (BATCH, lambda: batch({}, NEARLY // 3)),
    "Batch of 1,000 items of many values": (
        BATCH, lambda: batch({"variables": {f"v{n}": 1 for n in range(6000)}})),
    "Batch of 1,000 items of long names": (BATCH, lambda: batch({"variables": {"w" * 65_000: 1}})),
    "Batch of 1,000 items of long lists": (
        BATCH, lambda: batch({"variables": {"width": [1] * 30_000}})),
    "Batch of 1,000 items of 1,000 faults": (
        BATCH, lambda: batch({"variables": {f"width{n}": 1 for n in range(1000)}})),
    "Batch of one item of 30 MB": (
        BATCH, lambda: batch({"variables": {f"v{n}": 1 for n in range(1_900_000)}}, 1)),
    "JSON of 65 levels": (CREATE, lambda: b"[" * 65 + b"]" * 65),
    "JSON of 64 MB of open brackets": (CREATE, lambda: filled(b"", b"[")),
    "JSON of 64 MB of nested lists": (CREATE, lambda: filled(b"[", b"[" * 64 + b"]" * 64 + b",")),
    "JSON of 64 MB of empty objects": (CREATE, lambda: filled(b'{"rules":[', b"{},", b"{}]}")),
    "JSON of 64 MB of decimals": (CREATE, lambda: filled(b'{"rules":[', b"0.1,", b"0]}")),
    "JSON of just under 5,000,000 decimals": (
        CREATE, lambda: b'{"rules":[%s0]}' % (b"0.1," * 4_999_000)),
    "JSON of just under 2,000,000 objects": (
        CREATE, lambda: b'{"rules":[%s0]}' % (b'{"a":0.1},' * 1_999_000)),
    "JSON of 64 MB of texts": (IMPORT, lambda: filled(b'{"rules":[', b'"[[",', b"0]}")),
    "JSON of 64 MB of keys": (CREATE, lambda: b'{%s"a":1}' % numbered(b'"%d":1,', 5_000_000)),
    "JSON of 1,000,000 faulty regions": (CREATE, lambda: b'{"settings":{"taxRegions":{%s"a":1}}}'
        % numbered(b'"%d":{},', 1_000_000)),
    "JSON of 1,000,000 faulty variants": (
        CREATE, lambda: encode({"optionBlocks": [{"variants": [{}] * 10_000}] * 100})),
    "YAML aliases of many values": (IMPORT, lambda: aliases(b"[x]")),
    "YAML aliases of long values": (IMPORT, lambda: aliases(b"x" * 100_000)),
    "YAML of 64 MB of tiny values": (IMPORT, lambda: filled(b"saasName: [", b"a,", b"]")),
    "YAML of 64 MB of tiny lines": (IMPORT, lambda: filled(b"saasName:\n", b"- a\n")),
    "YAML of 64 MB of empty lines": (IMPORT, lambda: filled(b"a: b", b"\n")),
    "YAML of 64 MB of open brackets": (IMPORT, lambda: filled(b"saasName: ", b"[")),
    "YAML of 64 MB of stray bytes": (IMPORT, lambda: filled(b"a: ", b"\xe9")),
    "YAML, as JSON of tiny values": (
        IMPORT, lambda: b'{"saasName":%s1%s}' % (b"[" * 60 + b"1," * 4_000_000, b"]" * 60)),
    "CSV of 200,001 rows": (SHEET, lambda: b"Width,Price\n" + numbered(b"%d,5\n", 200_001)),
    "CSV of 1,900,000 rows": (SHEET, lambda: b"Width,Price\n" + numbered(b"%d,5\n", 1_900_000)),
    "CSV of 64 MB of tiny lines": (SHEET, lambda: filled(b"", b"1\r\n")),
    "CSV of 64 MB of stray bytes": (SHEET, lambda: filled(b"", b"\xe9\xe9\n")),
    "CSV of 64 MB in one line": (SHEET, lambda: filled(b"", b"12,")),
    "CSV of 64 MB of tiny cells": (SHEET, lambda: filled(b"", b"1," * 1000 + b"\n")),
    "CSV of 64 MB of quoted cells": (SHEET, lambda: filled(b"", b'"1",' * 1000 + b"\n")),
    "Zip that unpacks to 500 MB": (SHEET, lambda: zipped({"content.xml": bytes(500 * 1024**2)})),
    "Zip of 300,000 parts": (SHEET, lambda: zipped(dict.fromkeys(map(str, range(300_000)), ""))),
    "XLSX with one far-off cell": (
        SHEET, lambda: xlsx([], lambda book: book.worksheets[0].cell(1_048_576, 16_384, 1))),
    "XLSX of 200,001 rows": (SHEET, lambda: rewritten(xlsx(ROWS[:1]), b"</sheetData>",
        numbered(b"<row><c><v>%d</v></c><c><v>5</v></c></row>", 200_001) + b"</sheetData>")),
    "XLSX of 64 MB of rows": (
        SHEET, lambda: in_xlsx(b"</sheetData>", b"", b"<row><c><v>1</v></c></row>")),
    "XLSX of 64 MB in one row": (
        SHEET, lambda: in_xlsx(b"</sheetData>", b"<row>", b"<c/>", b"</row>")),
    "XLSX of 64 MB of styles": (SHEET, lambda: in_xlsx(b"</cellXfs>", b"", b"<xf/>")),
    "ODS with a cell repeated 1e9 times": (
        SHEET, lambda: ods([[ods_cell('table:number-columns-repeated="1000000000"')]])),
    "ODS with a row repeated 1e9 times": (SHEET, lambda: ods([Xml(
        f'<table:table-row table:number-rows-repeated="1000000000">{ods_cell("")}</table:table-row>'
    )])),
    "ODS of 64 MB of tiny tags": (
        SHEET, lambda: zipped({"content.xml": filled(b"<a>", b"<b/>", b"</a>")})),
}  # fmt: skip


def worker(server: Server) -> Path:
    """The worker is the server's largest child."""
    tasks = Path(f"/proc/{server.process.pid}/task").iterdir()
    children = [Path("/proc", n) for task in tasks for n in (task / "children").read_text().split()]
    return max(children, key=peak_megabytes)


def peak_megabytes(process: Path) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", (process / "status").read_text())[0]) / 1024


def processor_seconds(process: Path) -> float:
    user, system = (process / "stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def measure(server: Server, name: str, path: str, body: bytes) -> None:
    process = worker(server)
    (process / "clear_refs").write_text("5")  # forgets the peak
    connection = http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=300)
    start, processor = time.perf_counter(), processor_seconds(process)
    connection.request("POST", f"/api/v1{path}", body, {"Authorization": f"Bearer {server.key}"})
    response = connection.getresponse()
    text = response.read()
    seconds, processor = time.perf_counter() - start, processor_seconds(process) - processor
    reply = json.loads(text)
    is_refused = response.status < 500 and all("error" in r for r in reply.get("results", [reply]))
    figure = f"{seconds:.2f} s (CPU {processor:.2f} s), {peak_megabytes(process):.0f} MB"
    verdict(name, f"{response.status} in {figure}", "under 2 s", is_refused and seconds < 2)


def main(words: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder), command=CAPPED) as server:
        server.publish(BY_WIDTH | {"id": "blind"})
        power = project(variable("N", 9), formula="n^9^9") | {"id": "power"}
        server.api("POST", "/projects", power)
        for name, (path, make) in INPUTS.items():
            if not words or any(word in name for word in words):
                measure(server, name, path, make())


if __name__ == "__main__":
    main(sys.argv[1:])
