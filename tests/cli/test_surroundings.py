"""Every command, with a narrow encoding, a closed pipe and a path that cannot be written."""

import io
import os
import sys

import numpy as np
import pytest

import sgica
from sgica.cli import SUBCOMMANDS, main

# Each ends in the file that it writes.
COMMANDS = {
    "recover": ["recover", "matrix.csv", "--out", "Â.csv"],
    "sweep": ["sweep", "--vary=s=2", "--jobs=1", "--out", "Â.jsonl"],
    "table": ["sweep", "--vary=s=2", "--jobs=1", "--csv", "Â.csv"],
    "export": ["export", "Â.py"],
}
every_command = pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("matrix.csv", sgica.simulate(30, 3, 0.3, noise=0.5).covariance, delimiter=",")


def narrow_stdout(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    return sys.stdout.buffer


@every_command
def test_an_ascii_stdout_gets_its_symbols_spelled(command, monkeypatch):
    printed = narrow_stdout(monkeypatch, "ascii")
    main(command)
    assert (b"sweep.jsonl" if "--csv" in command else b"A-hat.") in printed.getvalue()


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize("command", [[], *([name] for name in SUBCOMMANDS)])
def test_help_needs_no_unicode(command, encoding, monkeypatch):
    printed = narrow_stdout(monkeypatch, encoding)
    with pytest.raises(SystemExit, match="0"):
        main([*command, "--help"])
    assert printed.getvalue().startswith(b"usage: sgica")
    assert b"\\u" not in printed.getvalue()


@every_command
def test_a_closed_pipe_is_no_error_and_the_file_is_still_written(command, monkeypatch, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        monkeypatch.setattr(sys, "stderr", pipe)
        main(command)
    assert (tmp_path / command[-1]).stat().st_size > 0


@every_command
@pytest.mark.parametrize("cause", ["does not exist", "is a folder", "file is read-only"])
def test_a_bad_output_is_refused_before_the_work(command, cause, tmp_path, capsys, monkeypatch):
    out = tmp_path / command[-1]
    if cause == "does not exist":
        out = tmp_path / "absent" / command[-1]
    elif cause == "is a folder":
        out.mkdir()
    else:
        out.touch(0o444)
    monkeypatch.setattr("sgica.checks.covariance_matrix", lambda _: pytest.fail("the work began"))
    with pytest.raises(SystemExit, match="2"):
        main([*command[:-1], str(out)])
    assert cause in capsys.readouterr().err
