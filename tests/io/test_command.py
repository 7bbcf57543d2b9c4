"""`sgica recover`, and the CSV that it writes."""

import csv
import errno
import os
from pathlib import Path

import numpy as np
import pytest

import sgica
from sgica.cli import main
from sgica.files import write_whole
from tests.io.files import LABELS, SIGMA, A, answers, cells, draw, text

ODD_LABELS = ("=1+1", "<b>x</b>", "$x$", 'a,"b"', "@home", "-x", "Größe", *LABELS[7:])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cov.csv").write_text(text(cells(SIGMA, ODD_LABELS, ODD_LABELS)), "utf-8")
    Path("out.csv").write_text("precious")


@pytest.mark.parametrize("method", ["refined", "paper"])
def test_the_output(method, capsys):
    main(["recover", "cov.csv", "--method", method, "--out", "out.csv"])
    header, *rows = csv.reader(Path("out.csv").read_text("utf-8").splitlines())
    assert header == ["variable", "source_0", "source_1", "source_2", "noise_variance"]
    labels = [row[0] for row in rows]
    assert labels[:7] == ["'=1+1", "<b>x</b>", "$x$", 'a,"b"', "'@home", "'-x", "Größe"]
    values = np.array([row[1:] for row in rows], dtype=float)
    assert sgica.distance(values[:, :3], A) < 1e-9
    np.testing.assert_allclose(values[:, 3], 0.25)
    said = capsys.readouterr().out
    assert "A covariance matrix of 15 variables" in said
    assert "source_2: " in said


@pytest.mark.parametrize(
    ("flags", "answer"),
    [
        ([], "The refined method answered, chosen by auto. Â has 3 sources,"),
        (["--method", "rotation"], "The rotation method answered. Â has 3 sources,"),
        (["--n-sources", "5"], "Â has 3 sources of the 5 asked for,"),
    ],
)
def test_it_says_which_method_answered_and_what_the_eigenvalues_suggest(flags, answer, capsys):
    main(["recover", "cov.csv", *flags])
    said = capsys.readouterr().out
    assert answer in said
    assert "The eigenvalues suggest 3 sources" in said
    assert ("Doubt" in said) == ("asked for" in answer)


def test_the_loadings_and_the_doubts_are_printed_and_saved(capsys):
    main(["recover", "cov.csv", "--n", "1e4", "--n-sources", "2", "--loadings", "L.csv"])
    said = capsys.readouterr().out.splitlines()
    rows = list(csv.reader(Path("L.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0] == ["variable", "source_0", "source_1", "explained"]
    assert {"'=1+1", "Größe"} < {row[0] for row in rows[1:16]}
    for label, *cells_ in rows[:17]:
        assert [label.lstrip("'"), *filter(None, cells_)] in map(str.split, said)
    doubts = [line for line in said if line.startswith("Doubt: ")]
    assert doubts
    assert all([doubt] in rows[17:] for doubt in doubts)


def test_dense_columns_are_not_shown_as_a_finding(capsys):
    Path("dense.csv").write_text(text(cells(0.4 + np.kron(np.eye(3), 0.3 + 0.3 * np.eye(3)))))
    main(["recover", "dense.csv", "--n", "1e3"])
    said = capsys.readouterr().out
    assert "from 1,000 samples" in said
    assert "The covariance is not sparse" in said
    assert "source_0" not in said
    main(["recover", "dense.csv", "--n", "1e3", "--n-sources", "3"])
    assert "source_2  explained" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv", "cannot read absent.csv: No such file"),
        (".", "cannot read ."),
        ("cov.csv --columns nothing", "(See --columns.)"),
        ("cov.csv --n 0", "n must be a whole number"),
        ("cov.csv --n many", "must be a whole number"),
        ("cov.csv --seed -1", "seed must be"),
        ("cov.csv --out absent/out.csv", "folder does not exist"),
        ("cov.csv --n-sources 0", "--n-sources must be a whole number"),
        ("cov.csv --loadings absent/L.csv", "folder does not exist"),
        ("cov.csv --loadings ./out.csv", "would overwrite the file of --out"),
        ("cov.csv --loadings cov.csv", "would overwrite the input"),
        ("out.csv", "would overwrite the input"),
    ],
)
def test_bad_input_exits_2_and_spares_the_output(arguments, message, capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["recover", "--out", "out.csv", *arguments.split()])
    assert stopped.value.code == 2
    assert message in capsys.readouterr().err
    assert Path("out.csv").read_text() == "precious"


@pytest.mark.parametrize("locked", ["out.csv", "."])
def test_a_read_only_output_is_refused_before_the_work(locked, monkeypatch, capsys):
    monkeypatch.setattr("sgica.cli.recover.read_in_worker", lambda *_: pytest.fail("work began"))
    Path(locked).chmod(0o555)
    with pytest.raises(SystemExit) as stopped:
        main(["recover", "cov.csv", "--out", "out.csv"])
    Path(locked).chmod(0o755)
    assert (stopped.value.code, Path("out.csv").read_text()) == (2, "precious")
    assert "read-only" in capsys.readouterr().err


def test_the_flags_that_a_refusal_names_settle_it(capsys):
    X = answers(1000)
    X[:20, 3], X[20:30, 8] = -9, 99
    Path("survey.csv").write_text(text(cells(X, LABELS)))
    with pytest.raises(SystemExit):
        main(["recover", "survey.csv"])
    flags = "--missing -9 --missing 99"
    assert "of “ch3” and “ch8”. Set missing to each" in (said := capsys.readouterr().err)
    assert flags in said
    main(["recover", "survey.csv", *flags.split()])
    assert "970 of 1,000 remain" in capsys.readouterr().out


def test_a_warning_comes_first(capsys):
    X = draw(200)
    X[50] *= 10
    Path("slip.csv").write_text(text(cells(X, LABELS)))
    main(["recover", "slip.csv"])
    assert capsys.readouterr().out.startswith("Warning: line 52 lies far")


def test_a_failed_write_spares_the_output(monkeypatch, capsys):
    def half_written():
        yield b"half"
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(
        "sgica.cli.recover.write_whole", lambda path, parts: write_whole(path, half_written())
    )
    with pytest.raises(SystemExit):
        main(["recover", "cov.csv", "--out", "out.csv"])
    assert "No space left on device" in capsys.readouterr().err
    assert Path("out.csv").read_text() == "precious"
    assert sorted(path.name for path in Path().iterdir()) == ["cov.csv", "out.csv"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and file modes")
def test_the_output_keeps_its_link_and_its_mode():
    Path("out.csv").chmod(0o600)
    Path("link.csv").symlink_to("out.csv")
    main(["recover", "cov.csv", "--out", "link.csv"])
    assert Path("link.csv").is_symlink()
    assert Path("out.csv").read_bytes().startswith(b"variable,")
    assert Path("out.csv").stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_the_output_may_be_a_pipe():
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        main(["recover", "cov.csv", "--out", "pipe"])
        assert pipe.read().startswith(b"variable,")
