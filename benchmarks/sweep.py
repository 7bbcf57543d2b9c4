"""Two workers against one, on a sweep of about a minute. Run: python -m benchmarks.sweep"""

import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.report import header, row, seconds

SWEEP = "sweep --vary s=100,150,200 --set r=200 theta=0.05 n=1e5 --seeds 24"


def main() -> None:
    took = {}
    with tempfile.TemporaryDirectory() as folder:
        for jobs in (1, 2):
            command = [sys.executable, "-m", "sgica", *SWEEP.split(), f"--jobs={jobs}"]
            command.append(f"--out={folder}/{jobs}.jsonl")
            took[jobs] = seconds(partial(subprocess.run, command, check=True, capture_output=True))
    header()
    work = f"Two workers' throughput ({took[2]:.0f} s) against one's ({took[1]:.0f} s)"
    row(work, took[1] / took[2], 1.7, "×", at_least=True)


if __name__ == "__main__":
    main()
