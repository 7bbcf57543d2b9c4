"""Speed, memory and false alarms of the reader. Run: python -m benchmarks.reader"""

import io
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np
import pyarrow as pa

from benchmarks.report import header, processor_seconds, row
from sgica.io import ReadError, read_data
from tests.io.files import A, draw, npy
from tests.io.test_net import COUNTS, LAWS

VARIABLES = 100
BLOCK = 10_000
SEEDS = range(1000, 1090)


def samples(rows: int, spec: str = "%.6f") -> bytes:
    """A block of rows is repeated, since writing them is slower than reading."""
    block = io.BytesIO()
    np.savetxt(block, np.random.default_rng(0).normal(size=(BLOCK, VARIABLES)), spec, ",")
    names = ",".join(f"ch{j}" for j in range(VARIABLES))
    return f"{names}\n".encode() + block.getvalue() * (rows // BLOCK)


def from_r(content: bytes) -> bytes:
    """As `write.csv2` saves it: semicolons, decimal commas and quoted row names."""
    lines = content.replace(b",", b";").replace(b".", b",").splitlines()
    return b"\n".join(b'"%d";%s' % numbered for numbered in enumerate(lines))


def read_time(content: bytes) -> float:
    return processor_seconds(partial(read_data, content, "data.csv"), 3)


def peak_memory(content: bytes) -> int:
    """Python's and NumPy's peak, plus Arrow's, which is the largest so far in this process."""
    tracemalloc.start()
    read_data(content, "data.csv")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak + pa.default_memory_pool().max_memory()


def refuse(content: bytes) -> None:
    try:
        read_data(content, "data.csv")
    except ReadError:
        return
    raise AssertionError("the file should have been refused")


def clean_tables() -> Iterator[np.ndarray]:
    """Heavy tails in the sources, in each variable and in whole rows, and counts."""
    for seed in SEEDS:
        rng, n = np.random.default_rng(seed), (100, 300, 1000)[seed % 3]
        normal = draw(n, seed=seed)
        for law in LAWS.values():
            yield law(rng, (n, 3)) @ A.T + 0.5 * rng.normal(size=(n, 15))
            yield law(rng, (n, 15))
            yield (normal - normal.mean(axis=0)) * law(rng, (n, 1))
        yield from (law(rng, (n, 15)) for law in COUNTS.values())


def slipped_tables() -> Iterator[np.ndarray]:
    for seed in SEEDS:
        X = draw((100, 300, 1000)[seed % 3], seed=seed)
        X[seed % len(X)] *= 10
        yield X


def alarms(tables: Iterator[np.ndarray]) -> list[bool]:
    """Whether each gets a warning, or is refused."""
    raised = []
    for X in tables:
        try:
            raised.append(bool(read_data(npy(X), "data.npy").warnings))
        except ReadError:
            raised.append(True)
    return raised


def main() -> None:
    header()
    small, large = samples(10_000), samples(100_000)
    short, small_peak = read_time(small), peak_memory(small)
    long, large_peak = read_time(large), peak_memory(large)
    row("CSV, 10,000 rows of 100 variables, six decimals", short, 0.5, "s")
    row("The same, 100,000 rows", long, 5, "s")
    row("Time for ten times the rows", long / short, 12, "×")
    row(
        f"Memory for ten times the rows ({large_peak / 2**20:.0f} MB)",
        large_peak / small_peak,
        12,
        "×",
    )
    row("100,000 rows from R's `write.csv2`", read_time(from_r(large)), 5, "s")
    row("100,000 rows with 16 digits", read_time(samples(100_000, "%.16g")), 5, "s")
    wide = (b"0.123456," * 4999 + b"1\n") * 4000
    row("Refusing 5,000 variables in 170 MB", processor_seconds(partial(refuse, wide), 3), 1, "s")

    false, true = alarms(clean_tables()), alarms(slipped_tables())
    row(f"False alarms ({sum(false)} of {len(false):,})", 100 * np.mean(false), 1, "%")
    caught = f"Slipped rows caught ({sum(true)} of {len(true)})"
    row(caught, 100 * np.mean(true), 99, "%", at_least=True)


if __name__ == "__main__":
    main()
