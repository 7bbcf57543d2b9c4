import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from sgica.cli import main
from sgica.features.sweeps.notation import SweepText, command
from sgica.features.sweeps.sweep_file import read_sweep

SMALL = ["sweep", "--vary", "s=3,6", "--set", "r=50", "theta=0.2", "n=1e5", "--seeds", "2"]
VERSION_1 = (Path(__file__).parent / "sweep_v1.jsonl").read_bytes()


def results(path):
    """All but the times."""
    return {
        k: replace(outcome, seconds=0)
        for k, outcome in read_sweep(path.read_bytes()).outcomes.items()
    }


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "alone.jsonl"
    main([*SMALL, "--jobs", "1", "--out", str(path)])
    assert len(results(path)) == 8
    return path


def test_two_workers_give_the_results_of_one(alone, tmp_path):
    main([*SMALL, "--jobs", "2", "--out", f"{tmp_path}/two", "--csv", f"{tmp_path}/table"])
    assert results(tmp_path / "two") == results(alone)
    assert len((tmp_path / "table").read_text().splitlines()) == 9


@pytest.mark.parametrize(
    ("content", "cause"), [(VERSION_1, "another sweep"), (b"notes", "not a sweep")]
)
def test_another_file_is_left_as_it_is(content, cause, tmp_path, capsys):
    (tmp_path / "out").write_bytes(content)
    with pytest.raises(SystemExit, match="2"):
        main([*SMALL, "--out", f"{tmp_path}/out"])
    assert cause in capsys.readouterr().err
    assert (tmp_path / "out").read_bytes() == content


def test_the_command_that_the_app_prints_runs_that_sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sweep = SweepText(["n=1e4,inf", "epsilon=0.1"], ["r=20", "c=0.2"], 1, ["paper"], 2.5).sweep()
    main([*shlex.split(command(sweep))[1:], "--jobs", "1"])
    assert read_sweep((tmp_path / "sweep.jsonl").read_bytes()).sweep == sweep
    assert [path.name for path in tmp_path.iterdir()] == ["sweep.jsonl"]


def test_an_edge_resumes_and_is_the_same_on_two_workers(tmp_path, capsys):
    edge = ["sweep", "--vary=s=3,6,12", "--edge=theta=0.05:0.9", "--set=r=100", "--method=paper"]
    edge += ["--seeds=2", f"--csv={tmp_path}/table"]
    main([*edge, "--jobs=1", f"--out={tmp_path}/one"])
    assert (
        "With s = 6, the paper's method finds half of the columns up to θ ≈"
        in capsys.readouterr().out
    )
    table = (tmp_path / "table").read_text()
    header, *rows = (line.split(",") for line in table.splitlines())
    assert header == ["s", "method", "theta", "theta_low", "theta_high"]
    assert [row[:2] for row in rows] == [["3", "paper"], ["6", "paper"], ["12", "paper"]]
    assert all(float(low) <= float(theta) <= float(high) for *_, theta, low, high in rows)
    assert float(rows[0][2]) > float(rows[2][2])

    lines = (tmp_path / "one").read_bytes().splitlines(keepends=True)
    assert len(lines) - 1 <= len(read_sweep(lines[0]).sweep) / 3
    (tmp_path / "two").write_bytes(b"".join(lines[:11] + lines[12:20]))
    main([*edge, "--jobs=2", f"--out={tmp_path}/two"])
    assert results(tmp_path / "two") == results(tmp_path / "one")
    assert (tmp_path / "table").read_text() == table


def test_a_version_1_file_opens_whole():
    sweep, outcomes, _ = read_sweep(VERSION_1)
    assert sweep == SweepText(["s=2,4"], ["r=40", "theta=0.25"], seeds=1).sweep()
    assert [outcomes[run].identifiable for run in range(4)] == [2, 2, 4, 4]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"version": 1', b'"version": 3', "version 3"),
        (b"s=2,4", b"s=2,x", "line 1"),
        (b'"seeds": 1', b'"seeds": 1.0', "line 1"),
        (b'{"run": 1', VERSION_1.replace(b"r=40", b"r=41") + b'{"run": 1', "another sweep"),
    ],
)
def test_a_damaged_or_later_file_names_the_cause(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        read_sweep(VERSION_1.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        (b'"run": 1', b'"run": 99', [0, 2, 3]),
        (b'"run": 1', b'"run" 1', [0, 2, 3]),
        (b'"run": 1', b"\xff\0\0", [0, 2, 3]),
        (b"0.00352}\n", b"0.0", [0, 2, 3]),  # it runs on into the next line
        (b"0.00352}\n", b"0.00352}", [0, 1, 2, 3]),
        (b"0.00444}\n", b"0.0", [0, 1, 2]),
    ],
)
def test_damage_costs_only_the_runs_that_it_touches(old, new, kept, tmp_path, capsys):
    path, whole = tmp_path / "torn", read_sweep(VERSION_1)
    path.write_bytes(VERSION_1.replace(old, new))
    assert list(read_sweep(path.read_bytes()).outcomes) == kept

    main([*shlex.split(command(whole.sweep))[1:], "--jobs=1", f"--out={path}"])
    _, mended, damaged = read_sweep(path.read_bytes())
    assert "1 damaged line" in capsys.readouterr().out
    assert (len(mended), damaged) == (4, 0)
    assert all(mended[run] == whole.outcomes[run] for run in kept)  # with their times: not redone
