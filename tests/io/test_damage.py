"""Binary files with one byte changed. Each gives a result or a refusal, and ends no process."""

from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from sgica.cli import main
from sgica.features.unmix.uploads import read_files
from sgica.io import ReadError, limits
from sgica.io.reader import read_in_worker
from sgica.workers import Caps
from tests.features.unmix.files import blobs, saved, tone, wav
from tests.io.files import LABELS, SIGMA, npy, xlsx
from tests.io.test_formats import FRAME, WRITERS, mat

CHANGES = 12  # for each format
TABLES = {name: partial(write, FRAME.iloc[:12, :4]) for name, write in WRITERS.items()} | {
    "npy": partial(npy, SIGMA),
    "xlsx": partial(xlsx, S=[LABELS, *SIGMA.tolist()]),
    "mat": partial(mat, C=SIGMA, n=500),
    "plain mat": partial(mat, False, C=SIGMA[:4, :4], names=np.array(LABELS[:4], dtype=object)),
    "mat 4": partial(mat, version="4", C=SIGMA[:4, :4]),
}
SIGNALS = {
    "PNG": lambda: saved(blobs(size=(24, 16))),
    "JPEG": lambda: saved(blobs(size=(24, 16)), "JPEG"),
    "WAV": lambda: wav((100 * tone(seconds=0.2)).astype("i2")),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def damaged_copies(content, count=CHANGES, seed=0):
    """Half of the changes fall near an end, where formats keep their structure."""
    rng = np.random.default_rng(seed)
    for k in range(count):
        reach = len(content) if k % 2 else min(len(content), 256)
        copy = bytearray(content)
        copy[rng.integers(-reach // 2, reach)] ^= rng.integers(1, 256)
        yield bytes(copy)


def crashing_mat():
    """Its numbers claim a type past the end of SciPy's table of types."""
    content = bytearray(mat(False, C=SIGMA))
    content[177] = 0xF0
    return bytes(content)


@pytest.mark.parametrize("name", TABLES)
def test_a_table(name):
    content = TABLES[name]()
    assert len(read_in_worker(content, name).labels) > 3
    for copy in damaged_copies(content):
        with suppress(ReadError):
            covariance = read_in_worker(copy, name).covariance
            assert np.isfinite(covariance).all()
            assert np.array_equal(covariance, covariance.T)


@pytest.mark.parametrize("name", SIGNALS)
def test_a_picture_or_a_sound(name):
    for copy in damaged_copies(SIGNALS[name]()):
        signals, refusals = read_files([(name, copy)])
        values = [signal.values for them in signals.values() for signal in them]
        assert len(values) + len(refusals) == 1
        assert np.isfinite(values).all()


def refusal_by_the_command(content, capsys):
    Path("data").write_bytes(content)
    with pytest.raises(SystemExit, match="2"):
        main(["recover", "data"])
    return capsys.readouterr().err


def test_the_command_refuses_a_file_that_crashes_its_library(capsys):
    # A SciPy that no longer crashes on it names the damage itself.
    said = refusal_by_the_command(crashing_mat(), capsys)
    assert "probably damaged" in said or "not a readable MATLAB file" in said


def test_the_command_refuses_a_file_that_passes_a_cap(capsys, monkeypatch):
    monkeypatch.setattr(limits, "READING", Caps(0.1))
    said = refusal_by_the_command(b"0,1,1,0\n" * 10**6, capsys)
    assert said.endswith("not read: it takes more than 0.1 s of processor time.\n")
