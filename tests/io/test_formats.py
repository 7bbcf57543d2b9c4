"""Binary and compressed formats, and the size limit after unpacking."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet as arrow_parquet
from scipy import sparse
from scipy.io import savemat

from tests.io.files import LABELS, SIGMA, R, answers, draw, notes, read, refusal, xlsx

FRAME = pd.DataFrame(draw(60), columns=LABELS)
AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def written(write, *arguments, **settings):
    stream = io.BytesIO()
    write(stream, *arguments, **settings)
    return stream.getvalue()


def zipped(content, names=("data.csv",)):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in names:
            archive.writestr(name, content)
    return stream.getvalue()


def sav(frame, **settings):
    pyreadstat.write_sav(frame, "data.sav", **settings)
    return Path("data.sav").read_bytes()


def dta(frame, **settings):
    return written(frame.to_stata, write_index=False, **settings)


def mat(compressed=True, version="5", **arrays):
    return written(savemat, arrays, do_compression=compressed, format=version)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


WRITERS = {
    "gzip": lambda frame: gzip.compress(frame.to_csv().encode()),
    "bzip2": lambda frame: bz2.compress(frame.to_csv().encode()),
    "xz": lambda frame: lzma.compress(frame.to_csv().encode()),
    "zip": lambda frame: zipped(frame.to_csv(), ["data.csv", "__MACOSX/._data.csv"]),
    "Parquet": lambda frame: frame.to_parquet(),
    "Parquet with an index": lambda frame: frame.to_parquet(index=True, compression="zstd"),
    "Stata 114": lambda frame: dta(frame, version=114),
    "Stata 117": lambda frame: dta(frame, version=117, byteorder=">"),
    "Stata 118": lambda frame: dta(frame, version=118),
    "Stata 119 in gzip": lambda frame: gzip.compress(dta(frame, version=119)),
    "sav": sav,
    "sav with packed rows": lambda frame: sav(frame, row_compress=True),
    "zsav": lambda frame: sav(frame, compress=True),
}


@pytest.mark.parametrize("name", WRITERS)
def test_samples_with_gaps_text_and_dates(name):
    frame = FRAME.assign(town="Ulm", id=range(60), day=pd.date_range("2024-01-01", periods=60))
    frame.iloc[4, 2] = np.nan
    data = read(WRITERS[name](frame))
    assert (data.labels, data.n) == (LABELS, 59)
    np.testing.assert_allclose(data.covariance, FRAME.drop(4).cov())


@pytest.mark.parametrize("name", WRITERS)
def test_a_damaged_file_is_refused(name):
    content = WRITERS[name](FRAME)
    assert "The file is not a readable" in refusal(content[: len(content) // 2])


@pytest.mark.parametrize("name", ["Parquet", "Stata 114", "Stata 117", "Stata 118", "sav"])
def test_layouts_and_words_in_any_format(name):
    matrix = pd.DataFrame(R, columns=LABELS)
    matrix.insert(0, "VARNAME_", LABELS)
    np.testing.assert_array_equal(read(WRITERS[name](matrix)).covariance, R)
    matrix.insert(0, "ROWTYPE_", "CORR")
    matrix.loc[15] = ["N", "", *[200.0] * 15]
    assert read(WRITERS[name](matrix)).n == 200

    X = answers(high=5)
    words = pd.DataFrame(np.array(AGREE)[X.astype(int) - 1], columns=LABELS)
    # As categories, they get codes in the alphabet's order.
    for frame in (words,) if name == "sav" else (words, words.astype("category")):
        np.testing.assert_allclose(read(WRITERS[name](frame)).covariance, np.cov(X.T))


@pytest.mark.parametrize("version", [8, 10, 12, 13, 14, 15])
def test_each_stata_column_gets_its_own_set_of_labels(version):
    X, order = answers(high=5), [3, 0, 4, 1, 2]
    frame = pd.DataFrame(X, columns=LABELS).astype("int32")
    recoded = list(LABELS[5:12])
    frame[recoded] = np.array(order, dtype="int32")[frame[recoded] - 1]
    # This writer does not name a set after its column, as pandas does.
    labels = {name: dict(zip(order, AGREE, strict=True)) for name in recoded}
    pyreadstat.write_dta(frame, "data.dta", version=version, variable_value_labels=labels)
    np.testing.assert_allclose(read(Path("data.dta").read_bytes()).covariance, np.cov(X.T))


def test_a_matrix_in_parquet():
    data = read(FRAME.cov().to_parquet())
    assert (data.kind, data.labels) == ("covariance", LABELS)


def test_long_text_is_left_out():
    frame = FRAME.assign(essay="word " * 500)
    for content in dta(frame, version=118), sav(frame), FRAME.assign(essay=[[1]] * 60).to_parquet():
        data = read(content)
        assert data.labels == LABELS
        assert "nor short text: “essay”" in notes(data)


def test_spss_declares_its_missing_values():
    frame = pd.DataFrame(answers(high=5), columns=LABELS)
    complete = frame.drop([0, 1, 2])
    frame.iloc[0, 0], frame.iloc[1, 1], frame.iloc[2, 1] = 6, 97, -1
    declared = {"ch0": [6], "ch1": [{"lo": 97, "hi": 99}, -1]}
    labels = {name: dict(enumerate(AGREE, start=1)) for name in LABELS}
    data = read(sav(frame, missing_ranges=declared, variable_value_labels=labels))
    np.testing.assert_allclose(data.covariance, complete.cov())
    assert "declares them so: -1, 6 and 97 to 99" in notes(data)


def test_spss_names_the_package_that_it_needs(monkeypatch):
    content = sav(FRAME)
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    assert "pip install pyreadstat" in refusal(content)


@pytest.mark.parametrize("settings", [{}, {"compressed": False}, {"version": "4"}])
@pytest.mark.parametrize("store", [np.array, sparse.csc_array])
def test_matlab(settings, store):
    data = read(mat(C=store(SIGMA), n=500, weights=np.ones(15), **settings))
    assert (data.n, data.covariance.tolist()) == (500, SIGMA.tolist())


@pytest.mark.parametrize("kind", [object, str])
def test_matlab_with_names_and_several_arrays(kind):
    content = mat(X=FRAME.to_numpy(), C=SIGMA, names=np.array(LABELS, dtype=kind))
    assert "Set sheet to the array to read: “X” and “C”" in refusal(content)
    data = read(content, sheet="X")
    assert (data.labels, data.n) == (LABELS, 60)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (mat(s={"C": SIGMA}), "only “s”"),
        (mat(C=SIGMA * 1j), "complex"),
        (mat(C=SIGMA)[:-30], "not a readable MATLAB file"),
        (b"MATLAB 7.3".ljust(124) + b"\0\2IM", "-v7"),
        (zipped("1,2", ["a.csv", "b.csv"]), "neither an .xlsx workbook nor one file"),
        (gzip.compress(b"RDX3\nX\n"), "a saved R object"),
        (FRAME[:0].to_parquet(), "no rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, message):
    assert message in refusal(content)


def large_files():
    """Each is small, or at least within the limit, and holds 210 MB or more once unpacked."""
    zeros = pa.table({f"v{j}": np.zeros(100_000, "i1") for j in range(100)})
    stream = io.BytesIO()
    with arrow_parquet.ParquetWriter(stream, zeros.schema) as writer:
        for _ in range(3):
            writer.write_table(zeros)
    copies = pa.DictionaryArray.from_arrays(np.zeros(2000, "i4"), ["x" * 2**20])
    essays = pa.table({"a": np.arange(2000.0), "essay": copies})
    book = io.BytesIO(xlsx(S=SIGMA.tolist()))
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(210 * 2**20))
    small_sav = sav(FRAME, compress=True)
    return {
        "gz": gzip.compress(b"0,1\n" * 2**22) * 60,
        "bz2": bz2.compress(bytes(2**22)) * 60,
        "xz": lzma.compress(bytes(2**22), preset=0) * 60,
        "zip": zipped(bytes(210 * 2**20)),
        "xlsx": book.getvalue(),
        "parquet": stream.getvalue(),
        "text.parquet": written(
            lambda to: arrow_parquet.write_table(essays, to, store_schema=False)
        ),
        "dta": dta(pd.DataFrame(np.zeros((300_000, 100), "i1")).add_prefix("v")),
        "zsav": small_sav[:80] + (10**8).to_bytes(4, "little") + small_sav[84:],
        "mat": mat(X=np.zeros((300_000, 100), "i1")),
        "sparse.mat": mat(X=sparse.csc_array((10**6, 1000))),
        "other.mat": mat(C=SIGMA, junk=np.zeros(210 * 2**20, "i1")),
    }


UNDER_A_CAP = """
import resource, sys
from pathlib import Path
import pandas.io.stata, psutil, pyarrow.parquet, pyreadstat, scipy.io
from sgica.io import ReadError, read_data
cap = psutil.Process().memory_info().data + 150 * 2**20
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
for name in sys.argv[1:]:
    try:
        read_data(Path(name).read_bytes(), name)
    except ReadError as error:
        print(name, error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_the_size_limit_holds_after_unpacking_and_under_a_cap_on_memory(monkeypatch):
    files = large_files()
    for name, content in files.items():
        Path(name).write_bytes(content)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    monkeypatch.setenv("ARROW_DEFAULT_MEMORY_POOL", "system")  # the others reserve a gigabyte
    done = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *files], capture_output=True, text=True
    )
    expected = [f"{name} Unpacked, the file is larger than the limit of 200 MB." for name in files]
    assert done.stdout.splitlines() == expected, done.stderr
