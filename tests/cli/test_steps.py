"""`--steps`. Each command has a process of its own, since it adds to the table of methods."""

import csv
import subprocess
import sys

import pytest

from sgica.features.sweeps.sweep_file import read_sweep
from sgica.runs.link import read_link
from sgica.runs.saved import restored_run
from sgica.solvers.steps_file import StepsFile, loaded_steps

MEAN = "def combine(copies):\n    return copies.mean(axis=1)\n"
EDGE = "sweep --steps mine.py --edge theta=0.1:1 --set r=30 s=4 --seeds 3 --csv edge.csv"


def sgica(folder, command):
    arguments = [sys.executable, "-m", "sgica", *command.split()]
    return subprocess.run(arguments, cwd=folder, capture_output=True, encoding="utf-8")


def test_a_sweep_finds_the_edge_of_own_steps_and_never_mixes_two_files(tmp_path):
    (tmp_path / "mine.py").write_text(MEAN)
    done = sgica(tmp_path, f"{EDGE} --jobs 1")
    assert "Your method" in done.stdout, done.stderr
    papers, own = csv.DictReader((tmp_path / "edge.csv").read_text().splitlines())
    assert (papers["method"], own["method"][:6]) == ("paper", "steps-")
    assert float(own["theta"] or 0) < float(papers["theta"])

    with pytest.raises(ValueError, match="their very file"):
        read_sweep((tmp_path / "sweep.jsonl").read_bytes())
    first = StepsFile.read(tmp_path / "mine.py")
    (tmp_path / "mine.py").write_text(MEAN.replace("mean", "maen"))
    assert StepsFile.read(tmp_path / "mine.py").method != first.method == own["method"]
    with pytest.raises(ValueError, match="has changed since"):
        loaded_steps(first)

    failed = sgica(tmp_path, f"{EDGE} --jobs 1 --out other.jsonl")
    assert failed.returncode == 2
    assert "your combine raised AttributeError at line 2 of mine.py" in failed.stderr
    assert "return copies.maen(axis=1)" in failed.stderr


def test_elsewhere_a_trace_keeps_its_truth_and_a_link_gets_a_notice(tmp_path):
    (tmp_path / "mine.py").write_text(MEAN)
    sgica(tmp_path, "--steps mine.py export run.jsonl --link r=20&s=2&method=steps")
    run, _, _ = restored_run((tmp_path / "run.jsonl").read_bytes(), 20)
    assert (run.method.label, run.truth.mixing.shape) == ("With your combine", (20, 2))

    key = StepsFile.read(tmp_path / "mine.py").method
    for query in ({"method": key}, {"method": "steps"}, {"pin": f"method:{key}"}):
        link, (notice,) = read_link(query)
        assert (link.scenario.method, link.view.pin) == ("paper", ())
        assert "--steps" in notice.sentence()


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def combin(copies): ...", "replaces no step"),
        ("\ndef combine(copies)", "(?s)could not be run.*line 2.*SyntaxError"),
        ("scale = 3", "scale must be a function"),
    ],
)
def test_a_file_that_cannot_serve_says_why(source, words, tmp_path):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(ValueError, match=words):
        StepsFile.read(tmp_path / "mine.py")
