"""A sweep in real processes, which are killed, crowded and cut short."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import replace

import psutil
import pytest

from sgica.cli import main
from sgica.features.sweeps import runner
from sgica.features.sweeps.notation import SweepText
from sgica.features.sweeps.runner import run_sweep
from sgica.features.sweeps.sweep_file import read_sweep

SHORT = ["sweep", "--vary", "s=3,6", "--set", "r=50", "theta=0.2", "n=1e5", "--seeds", "40"]
ENDLESS = [*SHORT[:-1], "100000"]
SMALL = SweepText(["s=3,6"], ["r=50", "theta=0.2", "n=1e5"], seeds=2).sweep()


def saved(path):
    return read_sweep(path.read_bytes()).outcomes


@contextmanager
def under_way(arguments, path):
    """The command with two workers, in a folder with a random.py, once it has saved some runs."""
    (path.parent / "random.py").write_text("raise SystemExit('the wrong random')")
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "sgica", *arguments, "--jobs=2", f"--out={path}"],
        cwd=path.parent,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            while not path.exists() or path.read_bytes().count(b"\n") < 5:
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.005)
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def last_words(process):
    """The pipe closes only when every process that inherited it has gone, the workers too."""
    return process.communicate(timeout=30)[1]


def test_a_killed_sweep_leaves_no_worker_and_resumes_without_repeating(tmp_path):
    path = tmp_path / "sweep.jsonl"
    with under_way(SHORT, path) as process:
        process.kill()
        last_words(process)
    finished = saved(path)
    assert 4 <= len(finished) < 160
    main([*SHORT, "--jobs=2", f"--out={path}"])
    assert finished.items() <= saved(path).items()  # their times too: they were not run again
    assert (len(saved(path)), path.read_bytes().count(b"\n")) == (160, 161)
    assert {file.name for file in tmp_path.iterdir()} == {"random.py", "sweep.jsonl"}


def test_a_second_sweep_on_a_file_is_refused_and_sigterm_ends_the_first(tmp_path, capsys):
    path, alias = tmp_path / "sweep.jsonl", tmp_path / "alias"
    alias.symlink_to(path)
    with under_way(ENDLESS, path) as process:
        with pytest.raises(SystemExit, match="2"):
            main([*ENDLESS, f"--out={alias}"])
        assert "another sgica process is writing" in capsys.readouterr().err
        process.terminate()
        words = last_words(process)
    assert (process.returncode, "Traceback" in words) == (143, False)


def test_a_killed_worker_is_named(tmp_path):
    with under_way(ENDLESS, tmp_path / "sweep.jsonl") as process:
        psutil.Process(process.pid).children()[0].kill()
        words = last_words(process)
    assert (process.returncode, "Traceback" in words) == (2, False)
    assert "worker process was killed" in words
    assert f"keeps {len(saved(tmp_path / 'sweep.jsonl')):,} finished runs" in words


def test_a_short_write_stops_the_sweep(tmp_path):
    path = tmp_path / "sweep.jsonl"
    script = (
        "import resource, sys; from sgica.cli import main; sys.dont_write_bytecode = True\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); main()"
    )
    command = [sys.executable, "-c", script, *SHORT, "--jobs=1", f"--out={path}"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, path.stat().st_size) == (2, 1000)
    assert done.stderr.endswith(f"sgica: {path}: File too large\n")
    assert len(saved(path)) == path.read_bytes().count(b"\n") - 1 > 0


def test_a_run_too_large_for_memory_is_named(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["sweep", "--vary", "r=10,1e16", "--jobs=1", f"--out={tmp_path}/sweep"])
    assert "not enough memory" in capsys.readouterr().err
    assert len(saved(tmp_path / "sweep")) == 2


@pytest.fixture
def cluster(monkeypatch):
    """Without workers, until it is scaled."""
    from distributed import LocalCluster

    monkeypatch.setattr(runner, "CHECK_EVERY", 0.1)
    with LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"allowed_failures": 0},
    ) as cluster:
        yield cluster


def test_a_cluster_without_workers_says_so_and_then_gives_the_same_results(cluster):
    def timeless(outcomes):
        return {replace(outcome, seconds=0) for (outcome,) in outcomes}

    def add_a_worker(note):
        notes.append(note)
        cluster.scale(1)

    notes = []
    there = timeless(run_sweep(SMALL, scheduler=cluster.scheduler_address, say=add_a_worker))
    assert there == timeless(run_sweep(SMALL))
    assert ["no workers" in note for note in notes] == [True]

    search = SweepText(["s=2,4"], ["r=20"], seeds=1, methods=["paper"], edge="theta=0.1:1").sweep()
    on_cluster = run_sweep(search, scheduler=cluster.scheduler_address)
    runs = timeless([outcome] for outcomes in on_cluster for outcome in outcomes)
    assert len(runs) > 4
    assert runs == timeless([outcome] for outcomes in run_sweep(search) for outcome in outcomes)


def test_a_scheduler_that_closes_is_named(cluster):
    with pytest.raises(ValueError, match="closed or cannot be reached"):
        list(run_sweep(SMALL, scheduler=cluster.scheduler_address, say=lambda _: cluster.close()))


def test_a_run_that_kills_a_clusters_workers_is_named(cluster, monkeypatch):
    monkeypatch.setattr(runner, "carry_out", lambda *_: os._exit(1))
    cluster.scale(1)
    with pytest.raises(ValueError, match="was killed"):
        list(run_sweep(SMALL, numbers=[0], scheduler=cluster.scheduler_address))
