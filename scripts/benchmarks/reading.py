"""A paste, the largest grid, and files that must be refused before they use up time or memory."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.benchmarks.measuring import Measurement, median_seconds, seconds
from tests.valuation.reading.writing import far_off_cells, grid, text, with_sheet_xml, xlsx
from valuation.reading.files.decoding import MOST_BYTES, MOST_ROWS
from valuation.reading.triangles import read_triangle

# A process of its own, whose peak memory belongs to one file.
_READ = """
import re, sys, time
from pathlib import Path
from valuation.reading.triangles import read_all
content = Path(sys.argv[1]).read_bytes()
started = time.perf_counter()
outcome = read_all(content)[0].outcome
took, peak = time.perf_counter() - started, re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]
print(took, int(peak) / 1000, int(isinstance(outcome, Exception)))
"""


def _monthly(size: int) -> str:
    rows = [
        [f"{1970 + at // 12}-{at % 12 + 1:02}", *(f"{9000.5 + at + 70 * age:,.2f}" for age in range(size - at))]
        for at in range(size)
    ]
    return text([["Origin", *range(1, size + 1)], *rows], "\t")


def _excessive() -> Iterator[tuple[str, bytes]]:
    small = xlsx({"Paid": grid()})
    for kind, content in far_off_cells().items():
        yield f"An {kind} workbook with one far-off cell", content
    yield "A workbook that unpacks to 300 MB", with_sheet_xml(small, b" " * 300_000_000)
    empty_rows = b"".join(b'<row r="%d"/>' % row for row in range(5, 1_000_005))
    yield "A workbook with a million empty rows", with_sheet_xml(small, empty_rows)
    yield "A file past the limit on size", b"1" * (MOST_BYTES + 1)
    yield "A file past the limit on rows", b"2021,12,100\n" * (MOST_ROWS + 1000)
    yield "A grid of 700 periods", _monthly(700).encode()


def measure() -> Iterator[Measurement]:
    paste, largest = _monthly(10), _monthly(600)
    yield Measurement("Read a 10 × 10 paste", 1000 * median_seconds(lambda: read_triangle(paste)), "ms", most=50)
    yield Measurement("Read a 600 × 600 grid", seconds(lambda: read_triangle(largest)), "s")
    with TemporaryDirectory() as scratch:
        file = Path(scratch, "input")
        for name, content in _excessive():
            file.write_bytes(content)
            took, peak, refused = map(float, subprocess.check_output([sys.executable, "-c", _READ, file]).split())
            work = f"{name}: {'refused' if refused else 'read'}"
            yield Measurement(work, took, "s", most=2)
            yield Measurement(f"{work}, peak memory", peak, "MB", most=500)
