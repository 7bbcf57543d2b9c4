import io
import runpy
import stat

import numpy as np
import pytest
from PIL import Image

import sgica
from sgica.cli import main
from sgica.files import write_whole
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from sgica.runs.saved import run_from_bytes

LINKS = [
    "seed=232",
    "draw=nested&order=4&test=half",
    "mixing=3x2.eNp7wWzzjQEIGBl2cAMAF4oC4g&n=inf",
    "method=refined&n=inf",
    "sources=laplace&n=5000&c=0.4&moves=33,39,-2,1;1,2",
]


def export(path, link="seed=232"):
    main(["export", str(path), "--link", f"http://localhost/cones?{link}"])
    return path


@pytest.mark.parametrize("link", LINKS)
def test_the_script_and_the_trace_reproduce_the_run(link, tmp_path):
    expected = run_scenario(link_from(link).scenario, 60).result.mixing
    script = runpy.run_path(str(export(tmp_path / "run.py", link)))
    assert np.array_equal(script["result"].mixing, expected)
    assert np.array_equal(
        sgica.load_trace(export(tmp_path / "run.jsonl", link)).mixing_at(-1), expected
    )


def test_the_default_player_is_one_small_file(tmp_path):
    assert export(tmp_path / "run.html").stat().st_size < 2_000_000


@pytest.mark.parametrize(
    "link", ["r=12&s=2&theta=0.5&n=inf", "r=12&s=2&theta=0.5&method=refined&truth=0"]
)
def test_the_animation_moves(link, tmp_path):
    with Image.open(io.BytesIO(export(tmp_path / "run.gif", link).read_bytes())) as gif:
        assert gif.format == "GIF"
        assert gif.n_frames > 5


def test_a_trace_with_a_line_missing_is_refused(tmp_path):
    lines = export(tmp_path / "run.jsonl").read_bytes().splitlines(keepends=True)
    assert run_from_bytes(b"".join(lines), 60)[0].result.attempts == 6
    for gone in range(len(lines)):
        with pytest.raises(ValueError, match=r"trace|line"):
            run_from_bytes(b"".join(lines[:gone] + lines[gone + 1 :]), 60)


@pytest.mark.parametrize(
    ("name", "link", "cause"), [("a.pdf", "r=9", "must end in"), ("a.py", "r=0", "r must be")]
)
def test_a_bad_request_exits_with_its_cause(name, link, cause, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        export(tmp_path / name, link)
    assert cause in capsys.readouterr().err
    assert not (tmp_path / name).exists()


def test_writing_follows_a_link_keeps_the_mode_and_loses_nothing(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.touch(0o600)
    link.symlink_to(file)
    write_whole(link, [b"new"])
    with pytest.raises(ZeroDivisionError):
        write_whole(link, (bytes(1 // n) for n in (1, 0)))
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o600)
    assert link.is_symlink()
    assert len(list(tmp_path.iterdir())) == 2
