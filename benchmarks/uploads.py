"""How much a file at each stated limit makes the server grow. Run: python -m benchmarks.uploads

Each is uploaded by a real browser to a new server. The growth is that of the server's highest
resident set. It includes the file itself, which Streamlit keeps. Words after the command choose
files by their names. It needs Linux.
"""

import gzip
import io
import json
import re
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from PIL import Image

from benchmarks.report import header, note
from sgica.features.sweeps.sweep import MAX_RUNS
from sgica.io.limits import MAX_BYTES, MAX_VARIABLES
from sgica.runs.run import run_scenario
from sgica.runs.saved import run_to_bytes
from sgica.runs.scenario import Scenario
from tests.browser.harness import ROOT, chromium, server

LONGEST_WAIT = 900_000  # milliseconds
UPLOADER_BYTES = 200 * 10**6  # Streamlit's own limit


def digits(columns: int, size: int) -> bytes:
    """The most cells that so many bytes of text can hold. Few rows differ, so it packs well."""
    rows = np.random.default_rng(0).integers(0, 2, (50, columns))
    block = "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
    return gzip.compress(block * (size // len(block)), 1)


def array() -> bytes:
    shape = UPLOADER_BYTES // 8 // MAX_VARIABLES - 1, MAX_VARIABLES
    np.save(file := io.BytesIO(), np.random.default_rng(0).normal(size=shape))
    return file.getvalue()


def trace() -> bytes:
    return run_to_bytes(run_scenario(Scenario(r=MAX_VARIABLES, s=40, theta=0.02), 15), None)


def sweep() -> bytes:
    first, line, *_ = (ROOT / "tests/features/sweeps/sweep_v1.jsonl").read_text().splitlines()
    first = first.replace('"seeds": 1', f'"seeds": {MAX_RUNS // 4}')
    outcome = json.loads(line)
    return "\n".join([first, *(json.dumps(outcome | {"run": k}) for k in range(MAX_RUNS))]).encode()


def picture() -> bytes:
    coarse = np.random.default_rng(0).integers(0, 256, (10, 10, 4), dtype=np.uint8)
    large = Image.fromarray(coarse).resize((5000, 5000), Image.Resampling.NEAREST)
    large.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


# How each is made, its page, what to choose there, and the words that show that it was read.
FILES = {
    "fifth.csv.gz": (lambda: digits(100, MAX_BYTES // 5), "your_data", "A file", "samples of"),
    "full.csv.gz": (lambda: digits(MAX_VARIABLES, MAX_BYTES), "your_data", "A file", "samples of"),
    "full.npy": (array, "your_data", "A file", "samples of"),
    "trace.jsonl": (trace, "your_data", "A saved trace", "A trace of"),
    "sweep.jsonl": (sweep, "experiments?sweep=error", "Open a sweep file", "The file holds"),
    "picture.png": (picture, "unmix", None, "In use, above"),
}


def megabytes(pid: int, field: str) -> float:
    return int(re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1e3


def measure(browser, path: Path, route: str, choice: str | None, words: str) -> str:
    with server() as (address, process), browser.new_page() as page:
        page.set_default_timeout(LONGEST_WAIT)
        page.goto(f"{address}/{route}")
        if choice:
            page.get_by_text(choice, exact=True).click()
        page.locator("input[type=file]").wait_for(state="attached")
        page.wait_for_timeout(2000)
        before, worker, began = megabytes(process.pid, "VmRSS"), 0, time.monotonic()
        page.locator("input[type=file]").set_input_files(path)
        ended = page.get_by_text(words).or_(page.get_by_test_id("stAlertContentError"))
        while not ended.count() or page.locator('[data-test-script-state="running"]').count():
            assert time.monotonic() < began + LONGEST_WAIT / 1000, f"{path.name} got no answer"
            for child in psutil.Process(process.pid).children():
                with suppress(psutil.Error):
                    worker = max(worker, child.memory_info().rss)
            time.sleep(0.2)
        peak, after = (megabytes(process.pid, field) - before for field in ("VmHWM", "VmRSS"))
        sizes = f"{peak:.0f} MB at most, {after:.0f} MB kept, worker {worker / 1e6:,.0f} MB"
        return f"{sizes}: {ended.first.inner_text()[:90]}"


def main() -> None:
    header()
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for name, (make, *where) in FILES.items():
            if all(word not in name for word in sys.argv[1:] or [""]):
                continue
            size = (path := Path(folder, name)).write_bytes(make())
            note(f"{name}, {size / 1e6:.3g} MB", measure(browser, path, *where))


if __name__ == "__main__":
    main()
