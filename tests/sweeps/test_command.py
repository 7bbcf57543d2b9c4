import shlex
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from sgica.cli import main
from sgica.sweeps.notation import Spelling, command
from sgica.sweeps.sweep_file import read_sweep

SMALL = ["sweep", "--vary", "s=3,6", "--set", "r=50", "theta=0.2", "n=1e5", "--seeds", "2"]
VERSION_1 = (Path(__file__).parent / "sweep_v1.jsonl").read_bytes()


def results(path):
    """All but the times."""
    return {k: replace(it, seconds=0) for k, it in read_sweep(path.read_bytes()).outcomes.items()}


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


def test_a_dask_cluster_gives_them_too(alone, tmp_path):
    from distributed import Client, LocalCluster

    cluster = LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        main([*SMALL, "--scheduler", cluster.scheduler_address, "--out", f"{tmp_path}/dask"])
        tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(tasks.values()) >= 8
    assert results(tmp_path / "dask") == results(alone)


def test_a_killed_sweep_resumes_and_repeats_nothing(tmp_path):
    path = tmp_path / "killed.jsonl"
    arguments = [*SMALL[:-1], "40", "--jobs", "1", "--out", str(path)]
    with subprocess.Popen(
        [sys.executable, "-m", "sgica", *arguments], stderr=subprocess.DEVNULL
    ) as it:
        while it.poll() is None and (not path.exists() or path.read_bytes().count(b"\n") < 5):
            time.sleep(0.01)
        it.kill()
    finished = read_sweep(path.read_bytes()).outcomes
    assert 4 <= len(finished) < 160
    with path.open("ab") as file:
        file.write(b'{"run": 159, "sta')

    main(arguments)
    resumed = read_sweep(path.read_bytes()).outcomes
    assert finished.items() <= resumed.items()  # their times too: they were not run again
    assert (len(resumed), path.read_bytes().count(b"\n")) == (160, 161)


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
    sweep = Spelling(["n=1e4,inf", "epsilon=0.1"], ["r=20", "c=0.2"], 1, ["paper"], 2.5).sweep()
    main([*shlex.split(command(sweep))[1:], "--jobs", "1"])
    assert read_sweep((tmp_path / "sweep.jsonl").read_bytes()).sweep == sweep
    assert [path.name for path in tmp_path.iterdir()] == ["sweep.jsonl"]


def test_a_version_1_file_opens_whole():
    sweep, outcomes = read_sweep(VERSION_1)
    assert sweep == Spelling(["s=2,4"], ["r=40", "theta=0.25"], seeds=1).sweep()
    assert [outcomes[run].identifiable for run in range(4)] == [2, 2, 4, 4]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"version": 1', b'"version": 2', "version 2"),
        (b"s=2,4", b"s=2,x", "line 1"),
        (b'"seeds": 1', b'"seeds": 1.0', "line 1"),
        (b'"run": 1', b'"run": 99', "line 3"),
        (b'"run": 1', b'"run" 1', "line 3"),
        (b'"complete"', b"[]", "line 2"),
    ],
)
def test_a_damaged_or_later_file_names_the_cause(old, new, cause):
    with pytest.raises(ValueError, match=cause):
        read_sweep(VERSION_1.replace(old, new))
